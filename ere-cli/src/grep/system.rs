//! Access to files and standard streams, where it differs between operating systems.

use std::fs::File;
use std::io;
use std::time::Duration;

/// Returns the words of `strerror` for `error`, without the number that Rust appends.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or(&text).to_owned()
}

/// Repeats a read or a write for as long as it is interrupted or would block.
pub fn retry(mut transfer: impl FnMut() -> io::Result<usize>) -> io::Result<usize> {
    loop {
        match transfer() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            // Another program has left a shared pipe or terminal non-blocking.
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => std::thread::sleep(Duration::from_millis(2)),
            result => return result,
        }
    }
}

/// Raises the capacity of `file` to `bytes`, if it is a pipe and the system allows that.
pub fn widen_pipe(_file: &File, _bytes: usize) {
    #[cfg(target_os = "linux")]
    if rustix::pipe::fcntl_getpipe_size(_file).is_ok_and(|size| size < _bytes) {
        _ = rustix::pipe::fcntl_setpipe_size(_file, _bytes);
    }
}

/// Returns the first position at or after `from` that may hold data, or `None` if only a hole is left.
/// This and [`next_hole`] may move the file's position.
pub fn next_data(_file: &File, from: u64) -> Option<u64> {
    #[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
    match rustix::fs::seek(_file, rustix::fs::SeekFrom::Data(from)) {
        Ok(data) => return Some(data),
        Err(rustix::io::Errno::NXIO) => return None,
        Err(_) => {}
    }
    Some(from)
}

/// Returns the first position at or after `from` that is known to be in a hole. The end of the file counts as one.
pub fn next_hole(_file: &File, _from: u64) -> Option<u64> {
    #[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
    if let Ok(hole) = rustix::fs::seek(_file, rustix::fs::SeekFrom::Hole(_from)) {
        return Some(hole);
    }
    None
}

pub use platform::*;

#[cfg(unix)]
mod platform {
    use std::fs::{File, Metadata};
    use std::io::{self, Write};
    use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};
    use std::path::{Path, PathBuf};

    /// Identifies a file, whatever path leads to it.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FileId {
        device: u64,
        inode: u64,
    }

    impl FileId {
        /// Identifies an open file, which has this `metadata`.
        pub fn of_file(_: &File, metadata: &Metadata) -> Option<FileId> {
            Some(FileId { device: metadata.dev(), inode: metadata.ino() })
        }

        /// Identifies what `path` leads to.
        pub fn of_path(path: &Path) -> io::Result<FileId> {
            std::fs::metadata(path).map(|metadata| FileId { device: metadata.dev(), inode: metadata.ino() })
        }

        /// Whether `path`, which has this `metadata`, leads to this file.
        pub fn is_at(self, _: &Path, metadata: &Metadata) -> bool {
            self == FileId { device: metadata.dev(), inode: metadata.ino() }
        }
    }

    /// Writes some of `bytes` to standard output, which is `file`.
    pub fn write_output(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
        file.write(bytes)
    }

    /// Whether the file's mode lets everyone read it.
    pub fn is_public(file: &Metadata) -> bool {
        file.mode() & 0o444 == 0o444
    }

    /// Opens a standard stream without Rust's buffer.
    pub fn unbuffered(stream: impl std::os::fd::AsFd) -> io::Result<File> {
        stream.as_fd().try_clone_to_owned().map(File::from)
    }

    /// Makes a path from a part of an argument.
    pub fn path_from(bytes: Vec<u8>) -> PathBuf {
        <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
    }

    /// Reads at `offset`. Several threads may do so at once.
    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.read_at(buffer, offset)
    }

    /// Whether a regular file takes less space on disk than its size.
    pub fn has_holes(file: &Metadata) -> bool {
        file.blocks().saturating_mul(512) < file.len()
    }

    pub fn is_null_device(file: &Metadata) -> bool {
        file.file_type().is_char_device() && std::fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == file.rdev())
    }
}

#[cfg(windows)]
mod platform {
    use std::fs::{File, Metadata};
    use std::io::{self, IsTerminal, Write};
    use std::path::{Path, PathBuf};
    use winapi_util::{AsHandleRef, Handle};

    /// Identifies a file, whatever path leads to it.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FileId {
        device: u64,
        inode: u64,
    }

    impl FileId {
        pub fn of_file(file: &File, _: &Metadata) -> Option<FileId> {
            FileId::of_handle(file).ok()
        }

        pub fn of_path(path: &Path) -> io::Result<FileId> {
            FileId::of_handle(Handle::from_path_any(path)?)
        }

        pub fn is_at(self, path: &Path, _: &Metadata) -> bool {
            FileId::of_path(path).is_ok_and(|found| found == self)
        }

        fn of_handle(handle: impl AsHandleRef) -> io::Result<FileId> {
            let file = winapi_util::file::information(handle)?;
            Ok(FileId { device: file.volume_serial_number(), inode: file.file_index() })
        }
    }

    /// A console shows raw bytes in its own code page. Rust's standard output gives it UTF-16, but takes only UTF-8.
    pub fn write_output(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
        if !file.is_terminal() {
            return file.write(bytes);
        }
        let mut console = io::stdout().lock();
        console.write_all(String::from_utf8_lossy(bytes).as_bytes())?;
        console.flush().map(|()| bytes.len())
    }

    pub fn is_public(_: &Metadata) -> bool {
        false
    }

    pub fn unbuffered(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
        stream.as_handle().try_clone_to_owned().map(File::from)
    }

    pub fn path_from(bytes: Vec<u8>) -> PathBuf {
        String::from_utf8_lossy(&bytes).into_owned().into()
    }

    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        std::os::windows::fs::FileExt::seek_read(file, buffer, offset)
    }

    pub fn has_holes(_: &Metadata) -> bool {
        false
    }

    pub fn is_null_device(_: &Metadata) -> bool {
        false
    }
}
