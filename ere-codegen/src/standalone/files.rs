//! Reads inputs, and replaces outputs atomically.

use crate::error::{Error, ErrorKind};
use crate::saved_text;
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

/// No input is larger: the limit on a pattern, saved as UTF-16 with CRLF.
const MOST_BYTES: u64 = 4 * ere_core::limits::PATTERN_BYTES as u64 + 2;
/// As many symbolic links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// The text of the file at `path`, in whatever form it was saved.
pub fn read(path: &Path) -> Result<String, Error> {
    read_from(File::open(path).map_err(|cause| Error::read(path, &cause))?, path)
}

/// As [`read`], from a stream that messages call `name`.
pub fn read_from(stream: impl Read, name: &Path) -> Result<String, Error> {
    let mut bytes = Vec::new();
    stream.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|cause| Error::read(name, &cause))?;
    if bytes.len() as u64 > MOST_BYTES {
        let message = format!("{}: the file is over the size limit of 4 MiB", name.display());
        return Err(Error::new(ErrorKind::InputTooLarge, message));
    }
    saved_text::decode(&bytes).map_err(|cause| Error::new(ErrorKind::Encoding, format!("{}: {cause}", name.display())))
}

/// Whether the file at `path` holds `source`, perhaps with the line ends of a Windows checkout.
pub fn is_current(path: &Path, source: &str) -> Result<bool, Error> {
    match fs::read(path) {
        Ok(bytes) => Ok(saved_text::decode(&bytes).is_ok_and(|text| text == source)),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(cause) => Err(Error::read(path, &cause)),
    }
}

/// Makes the file at `path` hold `source`. One that already does keeps its time of change.
pub fn write(path: &Path, source: &str) -> Result<(), Error> {
    let is_same_size = fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() == source.len() as u64);
    if is_same_size && descriptor(path).is_none() && fs::read(path).is_ok_and(|bytes| bytes == source.as_bytes()) {
        return Ok(());
    }
    replace(path, |file| file.write_all(source.as_bytes())).map_err(|cause| Error::write(path, &cause))
}

/// Replaces the file at `path` by what `fill` writes, or leaves it as it was. A link stays a link,
/// and permissions are kept. A device, a pipe or an open descriptor such as `/dev/stdout` is written in place.
pub fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    if let Some(number) = descriptor(path) {
        return fill(&mut open_descriptor(number, path)?);
    }
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&mut File::create(path)?);
    }
    let path = link_target(path)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // A file with no name leaves nothing behind if the program is killed.
    let mut unnamed = tempfile::tempfile_in(folder)?;
    fill(&mut unnamed)?;
    let finish = |file: &File| {
        old.as_ref().map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        file.sync_all()
    };
    // `make_in` leaves the new file's mode to the umask.
    let mut names = tempfile::Builder::new();
    let named = match names.prefix(".ere").make_in(folder, |name| link(&unnamed, name, finish)) {
        Ok(linked) => linked.into_temp_path(),
        Err(_) => {
            let mut copy = names.make_in(folder, |name| File::create_new(name))?;
            unnamed.rewind()?;
            io::copy(&mut unnamed, copy.as_file_mut())?;
            finish(copy.as_file())?;
            copy.into_temp_path()
        }
    };
    named.persist(path).map_err(|failure| failure.error)
}

/// Gives a name to a file that has none, once `finish` is done with it. See `O_TMPFILE` in open(2).
#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path, finish: impl Fn(&File) -> io::Result<()>) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;
    finish(file)?;
    Ok(linkat(CWD, format!("/proc/self/fd/{}", file.as_raw_fd()), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path, _: impl Fn(&File) -> io::Result<()>) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The number of the descriptor that `path` names, directly or through links.
fn descriptor(path: &Path) -> Option<u32> {
    let own = ["/dev/fd", "/proc/self/fd"].map(|folder| fs::canonicalize(folder).ok());
    let mut hops =
        std::iter::successors(Some(path.to_owned()), |hop| Some(hop.parent()?.join(fs::read_link(hop).ok()?)));
    let is_descriptor = |hop: &PathBuf| {
        hop.parent().is_some_and(|folder| folder.canonicalize().is_ok_and(|folder| own.contains(&Some(folder))))
    };
    hops.by_ref().take(MOST_LINKS).find(is_descriptor)?.file_name()?.to_str()?.parse().ok()
}

/// On Linux, opening `path` anew would not share the descriptor's position. Safe Rust can only copy the standard
/// ones, so any other is appended to.
fn open_descriptor(number: u32, path: &Path) -> io::Result<File> {
    match number {
        #[cfg(unix)]
        1 => std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from),
        #[cfg(unix)]
        2 => std::os::fd::AsFd::as_fd(&io::stderr()).try_clone_to_owned().map(File::from),
        _ => File::options().append(true).open(path),
    }
}

fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
