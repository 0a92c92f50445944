//! Access to files and standard streams, where it differs between operating systems.

use std::fs::File;
use std::io;
use std::time::Duration;

/// Identifies a file, whatever path leads to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileId {
    device: u64,
    inode: u64,
}

impl FileId {
    /// Returns `None` on a system whose metadata does not identify files.
    #[cfg(unix)]
    pub fn of(file: &std::fs::Metadata) -> Option<FileId> {
        use std::os::unix::fs::MetadataExt;
        Some(FileId { device: file.dev(), inode: file.ino() })
    }

    #[cfg(not(unix))]
    pub fn of(_: &std::fs::Metadata) -> Option<FileId> {
        None
    }
}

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
    use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};
    use std::{io, path::PathBuf};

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
    use std::{io, path::PathBuf};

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
