//! Lists what to search, in GNU's order: operands as given, and directories depth first, with
//! their entries as the system lists them.

use super::settings::{Action, Settings};
use super::system;
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

/// Something to search.
#[derive(Debug)]
pub struct Target {
    /// `None` is standard input.
    pub path: Option<PathBuf>,
    /// Whether its lines are printed with its name.
    pub shows_name: bool,
    /// Whether it is a regular file, which can be opened and read ahead of its turn.
    pub is_regular: bool,
}

impl Target {
    /// As the output gives it.
    pub fn name<'a>(&'a self, settings: &'a Settings) -> &'a [u8] {
        self.path.as_ref().map_or(&settings.label, |path| path.as_os_str().as_encoded_bytes())
    }
}

/// A path that cannot be searched.
#[derive(Debug)]
pub struct Failure {
    pub path: PathBuf,
    pub error: io::Error,
}

/// A directory that is being listed.
#[derive(Debug)]
struct Level {
    identity: Option<(u64, u64)>,
    entries: std::vec::IntoIter<io::Result<(PathBuf, FileType)>>,
    path: PathBuf,
}

/// The targets of some operands.
#[derive(Debug)]
pub struct Walk<'a> {
    settings: &'a Settings,
    operands: std::slice::Iter<'a, PathBuf>,
    /// With no operand, the one that is implied has yet to be visited.
    implied: bool,
    several: bool,
    levels: Vec<Level>,
}

type Step = Result<Option<Target>, Failure>;

impl<'a> Walk<'a> {
    /// With no operands, this gives standard input, or under `-r` the current directory.
    pub fn new(operands: &'a [PathBuf], settings: &'a Settings) -> Self {
        let (implied, several) = (operands.is_empty(), operands.len() > 1);
        Walk { settings, operands: operands.iter(), implied, several, levels: Vec::new() }
    }

    fn target(&self, path: Option<PathBuf>, is_regular: bool) -> Step {
        let shows_name = self.settings.with_filename.unwrap_or(self.several || !self.levels.is_empty());
        Ok(Some(Target { path, shows_name, is_regular }))
    }

    fn operand(&mut self, path: &Path) -> Step {
        if path.as_os_str() == "-" {
            return self.target(None, false);
        }
        let kind = fs::metadata(path).map_err(|error| Failure { path: path.into(), error })?.file_type();
        let mut name = path.as_os_str().as_encoded_bytes();
        if !self.admits(name, kind) {
            return Ok(None);
        }
        match (kind.is_dir(), self.settings.directories) {
            (true, Action::Recurse) => {
                while name.len() > 2 && name.ends_with(b"//") {
                    name = &name[..name.len() - 1];
                }
                self.enter(system::path_from(name.to_vec()))
            }
            (true, Action::Skip) => Ok(None),
            (false, _) if !kind.is_file() && self.settings.devices == Some(Action::Skip) => Ok(None),
            _ => self.target(Some(path.into()), kind.is_file()),
        }
    }

    fn entry(&mut self, path: PathBuf, mut kind: FileType) -> Step {
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        if kind.is_symlink() && self.settings.follow_links {
            match fs::metadata(&path) {
                Ok(metadata) => kind = metadata.file_type(),
                Err(error) if self.admits(name, kind) => return Err(Failure { path, error }),
                Err(_) => {}
            }
        }
        if kind.is_symlink() || !self.admits(name, kind) {
            Ok(None)
        } else if kind.is_dir() {
            self.enter(path)
        } else if kind.is_file() || self.settings.devices == Some(Action::Read) {
            self.target(Some(path), kind.is_file())
        } else {
            Ok(None)
        }
    }

    fn admits(&self, name: &[u8], kind: FileType) -> bool {
        if kind.is_dir() { &self.settings.directory_names } else { &self.settings.file_names }.admits(name)
    }

    /// The empty path is the current directory, whose entries are shown without `./`.
    fn enter(&mut self, path: PathBuf) -> Step {
        let real = if path.as_os_str().is_empty() { Path::new(".") } else { &path };
        let failure = |error| Failure { path: real.into(), error };
        let identity = system::identity(&fs::metadata(real).map_err(failure)?);
        if identity.is_some() && self.levels.iter().any(|level| level.identity == identity) {
            return Err(failure(io::Error::other("warning: recursive directory loop")));
        }
        let described = |entry: fs::DirEntry| Ok((path.join(entry.file_name()), entry.file_type()?));
        let entries: Vec<_> = fs::read_dir(real).map_err(failure)?.map(|entry| described(entry?)).collect();
        self.levels.push(Level { identity, entries: entries.into_iter(), path });
        Ok(None)
    }
}

impl Iterator for Walk<'_> {
    type Item = Result<Target, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let step = if let Some(level) = self.levels.last_mut() {
                match level.entries.next() {
                    Some(Ok((path, kind))) => self.entry(path, kind),
                    Some(Err(error)) => Err(Failure { path: level.path.clone(), error }),
                    None => {
                        self.levels.pop();
                        continue;
                    }
                }
            } else if !std::mem::take(&mut self.implied) {
                let operand = self.operands.next()?;
                self.operand(operand)
            } else if self.settings.directories == Action::Recurse {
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
