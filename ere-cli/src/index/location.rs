//! Finds the directory that an index's relative paths start from.
//!
//! That is either the directory where the index was built, or the same place as seen from where the index is now. A
//! name proves nothing, since many folders have a `README`, so the files in both are compared with the catalog.

use super::files::{cannot, grep_settings};
use super::format::{Catalog, IndexedFile};
use super::stamp;
use crate::grep::walk::Walk;
use crate::report;
use rustc_hash::FxHashSet;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

/// At most this many files are compared, spread evenly over the catalog.
const SAMPLED_FILES: usize = 64;

/// Returns the folder that holds, or will hold, the file `index`.
pub fn folder_of(index: &Path) -> io::Result<PathBuf> {
    let path = index.canonicalize().or_else(|_| std::path::absolute(index))?;
    path.parent().unwrap_or(&path).canonicalize()
}

/// Returns the relative path from one absolute folder to another.
pub fn path_between(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}

/// How many of the sampled files a directory has. Each count includes the next.
#[derive(Default)]
struct Likeness {
    by_name: usize,
    /// These have the indexed size, as a copy does, or the inode, as a file does that was moved and then changed.
    alike: usize,
    /// These have the indexed size and time of modification.
    unchanged: usize,
}

impl Likeness {
    fn of(directory: &Path, sample: &[&IndexedFile]) -> Likeness {
        let mut counts = Likeness::default();
        for IndexedFile { path, stamp: then, .. } in sample {
            let Ok(now) = fs::metadata(directory.join(path)).map(|file| stamp::of(&file)) else { continue };
            counts.by_name += 1;
            counts.alike += usize::from(now.size == then.size || now.inode == then.inode && now.inode != 0);
            counts.unchanged += usize::from((now.size, now.modified) == (then.size, then.modified));
        }
        counts
    }
}

/// Returns the directory for the `catalog` of `index`. It fails if the files do not show which one is meant.
pub fn base(catalog: &Catalog, index: &Path) -> Result<PathBuf, String> {
    let file = index.canonicalize().map_err(|error| cannot("read", index, &error))?;
    let built = catalog.base.clone();
    let beside = file.parent().and_then(|folder| folder.join(&catalog.base_from_index).canonicalize().ok());
    let Some(beside) = beside.filter(|beside| built.canonicalize().ok().as_ref() != Some(beside)) else {
        return Ok(built);
    };
    let files: Vec<&IndexedFile> = catalog.files.iter().filter(|file| file.path.is_relative()).collect();
    let sample: Vec<&IndexedFile> = files.iter().copied().step_by(files.len() / SAMPLED_FILES + 1).collect();
    let (old, new) = (Likeness::of(&built, &sample), Likeness::of(&beside, &sample));
    let are_most = |count: usize| 2 * count > sample.len();
    // The index is a copy if a file of its name is still in the old place.
    let is_copy = built.join(path_between(&beside, &file)).is_file();
    let places = format!("{} was built in {}, and is now with {}", index.display(), built.display(), beside.display());

    if new.by_name == 0 && built.is_dir() {
        Ok(built)
    } else if sample.is_empty()
        || new.unchanged >= old.unchanged.max(1)
        || are_most(new.alike) && (is_copy || old.by_name == 0)
        || old.by_name == 0 && (new.by_name == sample.len() || new.by_name > 0 && has_no_others(catalog, &beside))
    {
        Ok(beside)
    } else if is_copy && new.by_name == sample.len() {
        report::warning(format!("{places}, where its files differ; searching those, so build it again"));
        Ok(beside)
    } else if are_most(old.alike) && !are_most(if is_copy { new.by_name } else { new.alike }) {
        Ok(built)
    } else {
        Err(format!("{places}, and there is no telling which files it stands for\n  = help: build it again"))
    }
}

/// Whether `directory` has the paths that were named, with no file that is not in the catalog. The path `.` exists
/// everywhere, so it proves nothing.
fn has_no_others(catalog: &Catalog, directory: &Path) -> bool {
    let known: FxHashSet<PathBuf> = catalog.files.iter().map(|file| directory.join(&file.path)).collect();
    let roots: Vec<PathBuf> = catalog.roots.iter().map(|root| directory.join(root)).collect();
    catalog.roots.iter().all(|root| root.file_name().is_some())
        && Walk::new(&roots, &grep_settings())
            .all(|file| file.is_ok_and(|file| file.path.is_some_and(|path| known.contains(&path))))
}
