//! Lists the inputs to search, in the order of GNU grep.
//!
//! Operands come in the order given. Directories are walked depth first, with their entries as the system lists them.

use super::settings::{FileAction, Settings};
use super::system::{self, FileId};
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

/// An input to search.
#[derive(Debug)]
pub struct SearchTarget {
    /// This is `None` for standard input.
    pub path: Option<PathBuf>,
    /// Whether its lines are printed with its name.
    pub shows_name: bool,
    /// Whether it is a regular file, which can be opened and read ahead of its turn.
    pub is_regular: bool,
}

impl SearchTarget {
    /// Returns the name under which the input is printed.
    pub fn name<'a>(&'a self, settings: &'a Settings) -> &'a [u8] {
        self.path.as_ref().map_or(&settings.label, |path| path.as_os_str().as_encoded_bytes())
    }
}

/// A path that cannot be searched.
#[derive(Debug)]
pub struct PathError {
    pub path: PathBuf,
    pub error: io::Error,
}

#[derive(Debug)]
struct DirectoryEntry {
    path: PathBuf,
    kind: FileType,
}

/// A directory whose entries are being visited.
#[derive(Debug)]
struct OpenDirectory {
    identity: FileId,
    entries: std::vec::IntoIter<io::Result<DirectoryEntry>>,
    path: PathBuf,
}

/// An iterator over the inputs that some operands stand for.
#[derive(Debug)]
pub struct Walk<'a> {
    settings: &'a Settings,
    operands: std::slice::Iter<'a, PathBuf>,
    operand_count: usize,
    has_started: bool,
    /// The directories from an operand down to the one whose entries come next.
    directories: Vec<OpenDirectory>,
}

/// The result of visiting one path. A path that is skipped or entered gives no input.
type Visited = Result<Option<SearchTarget>, PathError>;

impl<'a> Walk<'a> {
    /// With no operands, the walk gives standard input, or under `-r` the current directory.
    pub fn new(operands: &'a [PathBuf], settings: &'a Settings) -> Self {
        let operand_count = operands.len();
        Walk { settings, operands: operands.iter(), operand_count, has_started: false, directories: Vec::new() }
    }

    fn target(&self, path: Option<PathBuf>, is_regular: bool) -> Visited {
        let is_one_of_many = self.operand_count > 1 || !self.directories.is_empty();
        Ok(Some(SearchTarget { path, shows_name: self.settings.with_filename.unwrap_or(is_one_of_many), is_regular }))
    }

    fn visit_operand(&mut self, path: &Path) -> Visited {
        if path.as_os_str() == "-" {
            return self.target(None, false);
        }
        let kind = fs::metadata(path).map_err(|error| PathError { path: path.into(), error })?.file_type();
        let mut name = path.as_os_str().as_encoded_bytes();
        if !self.admits(name, kind) {
            return Ok(None);
        }
        match (kind.is_dir(), self.settings.directories) {
            (true, FileAction::Recurse) => {
                // GNU grep prints the names under `dir//` as `dir/name`.
                while name.len() > 2 && name.ends_with(b"//") {
                    name = &name[..name.len() - 1];
                }
                self.enter(system::path_from(name.to_vec()))
            }
            (true, FileAction::Skip) => Ok(None),
            (false, _) if !kind.is_file() && self.settings.devices == Some(FileAction::Skip) => Ok(None),
            _ => self.target(Some(path.into()), kind.is_file()),
        }
    }

    fn visit_entry(&mut self, DirectoryEntry { path, mut kind }: DirectoryEntry) -> Visited {
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        if kind.is_symlink() && self.settings.follow_links {
            match fs::metadata(&path) {
                Ok(metadata) => kind = metadata.file_type(),
                Err(error) if self.admits(name, kind) => return Err(PathError { path, error }),
                Err(_) => {}
            }
        }
        if kind.is_symlink() || !self.admits(name, kind) {
            Ok(None)
        } else if kind.is_dir() {
            self.enter(path)
        } else if kind.is_file() || self.settings.devices == Some(FileAction::Read) {
            self.target(Some(path), kind.is_file())
        } else {
            Ok(None)
        }
    }

    fn admits(&self, name: &[u8], kind: FileType) -> bool {
        if kind.is_dir() { &self.settings.directory_names } else { &self.settings.file_names }.admits(name)
    }

    /// Starts on the entries of a directory. The empty path is the current one, whose entries get no `./`.
    fn enter(&mut self, path: PathBuf) -> Visited {
        let real = if path.as_os_str().is_empty() { Path::new(".") } else { &path };
        let failure = |error| PathError { path: real.into(), error };
        let identity = FileId::of_path(real).map_err(failure)?;
        if self.directories.iter().any(|directory| directory.identity == identity) {
            return Err(failure(io::Error::other("warning: recursive directory loop")));
        }
        let describe = |it: fs::DirEntry| Ok(DirectoryEntry { path: path.join(it.file_name()), kind: it.file_type()? });
        let entries = Vec::from_iter(fs::read_dir(real).map_err(failure)?.map(|entry| describe(entry?)));
        self.directories.push(OpenDirectory { identity, entries: entries.into_iter(), path });
        Ok(None)
    }
}

impl Iterator for Walk<'_> {
    type Item = Result<SearchTarget, PathError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let step = if let Some(directory) = self.directories.last_mut() {
                match directory.entries.next() {
                    Some(Ok(entry)) => self.visit_entry(entry),
                    Some(Err(error)) => Err(PathError { path: directory.path.clone(), error }),
                    None => {
                        self.directories.pop();
                        continue;
                    }
                }
            } else if self.operand_count > 0 || std::mem::replace(&mut self.has_started, true) {
                let operand = self.operands.next()?;
                self.visit_operand(operand)
            } else if self.settings.directories == FileAction::Recurse {
                self.enter(PathBuf::new())
            } else {
                self.target(None, false)
            };
            if let Some(found) = step.transpose() {
                return Some(found);
            }
        }
    }
}
