//! What differs between operating systems.

use std::fs::{File, Metadata};
use std::io;
use std::path::PathBuf;

/// An error as `strerror` words it.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or(&text).to_owned()
}

/// Repeats a read or a write until it is neither interrupted nor early.
pub fn retry(mut transfer: impl FnMut() -> io::Result<usize>) -> io::Result<usize> {
    loop {
        match transfer() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                // Another program has left a shared pipe or terminal non-blocking.
                std::thread::sleep(std::time::Duration::from_millis(2));
            }
            result => return result,
        }
    }
}

/// Lets `file` hold at least `bytes`, if it is a pipe and the system agrees.
#[cfg(target_os = "linux")]
pub fn widen_pipe(file: &File, bytes: usize) {
    if rustix::pipe::fcntl_getpipe_size(file).is_ok_and(|size| size < bytes) {
        _ = rustix::pipe::fcntl_setpipe_size(file, bytes);
    }
}

#[cfg(not(target_os = "linux"))]
pub fn widen_pipe(_: &File, _: usize) {}

pub use holes::*;
pub use imp::*;

/// Both searches may move the file's position.
#[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
mod holes {
    use rustix::fs::{SeekFrom, seek};
    use std::fs::{File, Metadata};
    use std::os::unix::fs::MetadataExt;

    /// Whether a regular file takes less room than its size.
    pub fn has_holes(file: &Metadata) -> bool {
        file.blocks().saturating_mul(512) < file.len()
    }

    /// The first position from `from` on that is not known to be in a hole, in a file that had `size` bytes.
    pub fn next_data(file: &File, from: u64, size: u64) -> u64 {
        seek(file, SeekFrom::Data(from))
            .unwrap_or_else(|error| if error == rustix::io::Errno::NXIO { size } else { from })
    }

    /// The first position from `from` on that is in a hole, or the end.
    pub fn next_hole(file: &File, from: u64) -> Option<u64> {
        seek(file, SeekFrom::Hole(from)).ok()
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos", target_os = "freebsd")))]
mod holes {
    use std::fs::{File, Metadata};

    pub fn has_holes(_: &Metadata) -> bool {
        false
    }

    pub fn next_data(_: &File, from: u64, _: u64) -> u64 {
        from
    }

    pub fn next_hole(_: &File, _: u64) -> Option<u64> {
        None
    }
}

#[cfg(unix)]
mod imp {
    use super::{File, Metadata, PathBuf, io};
    use std::os::fd::AsFd;
    use std::os::unix::ffi::OsStringExt;
    use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};

    /// Standard input, without a buffer.
    pub fn stdin() -> io::Result<File> {
        io::stdin().as_fd().try_clone_to_owned().map(File::from)
    }

    /// Standard output, without a buffer.
    pub fn stdout() -> io::Result<File> {
        io::stdout().as_fd().try_clone_to_owned().map(File::from)
    }

    /// The path that a part of an argument names.
    pub fn path_from(bytes: Vec<u8>) -> PathBuf {
        std::ffi::OsString::from_vec(bytes).into()
    }

    /// Reads at `offset`, from any thread.
    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.read_at(buffer, offset)
    }

    /// What tells a file from every other, where the system says.
    pub fn identity(file: &Metadata) -> Option<(u64, u64)> {
        Some((file.dev(), file.ino()))
    }

    /// Whether it is `/dev/null`.
    pub fn is_null_device(file: &Metadata) -> bool {
        file.file_type().is_char_device() && std::fs::metadata("/dev/null").is_ok_and(|null| null.rdev() == file.rdev())
    }
}

#[cfg(windows)]
mod imp {
    use super::{File, Metadata, PathBuf, io};
    use std::os::windows::fs::FileExt;
    use std::os::windows::io::AsHandle;

    pub fn stdin() -> io::Result<File> {
        io::stdin().as_handle().try_clone_to_owned().map(File::from)
    }

    pub fn stdout() -> io::Result<File> {
        io::stdout().as_handle().try_clone_to_owned().map(File::from)
    }

    pub fn path_from(bytes: Vec<u8>) -> PathBuf {
        String::from_utf8_lossy(&bytes).into_owned().into()
    }

    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.seek_read(buffer, offset)
    }

    pub fn identity(_: &Metadata) -> Option<(u64, u64)> {
        None
    }

    pub fn is_null_device(_: &Metadata) -> bool {
        false
    }
}
