//! The models without groups on Hyperscan, through the few C functions that they need.
//!
//! It reports every end of a match, so its answer is the same only if no two matches overlap.

use crate::{Answer, Input};
use harness::{Model, Result};
use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_ulonglong, c_void};
use std::ptr::{null, null_mut};

const SUCCESS: c_int = 0;
const SCAN_TERMINATED: c_int = -3;
const MODE_BLOCK: c_uint = 1;
const MODE_STREAM: c_uint = 2;
const MODE_SOM_HORIZON_MEDIUM: c_uint = 1 << 25;
const FLAG_SINGLEMATCH: c_uint = 8;
const FLAG_ALLOWEMPTY: c_uint = 16;
const FLAG_UTF8: c_uint = 32;
const FLAG_UCP: c_uint = 64;
const FLAG_SOM_LEFTMOST: c_uint = 256;

#[repr(C)]
struct CompileError {
    message: *const c_char,
    expression: c_int,
}

/// Takes the pattern's number, the start, the end, flags and the running total. A result other than 0 ends the scan.
type OnMatch = extern "C" fn(c_uint, c_ulonglong, c_ulonglong, c_uint, &mut usize) -> c_int;

unsafe extern "C" {
    fn hs_compile_multi(
        expressions: *const *const c_char,
        flags: *const c_uint,
        ids: *const c_uint,
        elements: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: &mut *mut c_void,
        error: &mut *mut CompileError,
    ) -> c_int;
    fn hs_free_compile_error(error: *mut CompileError) -> c_int;
    fn hs_free_database(database: *mut c_void) -> c_int;
    fn hs_alloc_scratch(database: *const c_void, scratch: &mut *mut c_void) -> c_int;
    fn hs_free_scratch(scratch: *mut c_void) -> c_int;
    fn hs_scan(
        database: *const c_void,
        data: *const u8,
        length: c_uint,
        flags: c_uint,
        scratch: *mut c_void,
        on_match: OnMatch,
        context: &mut usize,
    ) -> c_int;
    fn hs_open_stream(database: *const c_void, flags: c_uint, stream: &mut *mut c_void) -> c_int;
    fn hs_scan_stream(
        stream: *mut c_void,
        data: *const u8,
        length: c_uint,
        flags: c_uint,
        scratch: *mut c_void,
        on_match: OnMatch,
        context: &mut usize,
    ) -> c_int;
    fn hs_close_stream(stream: *mut c_void, scratch: *mut c_void, on_match: OnMatch, context: &mut usize) -> c_int;
}

extern "C" fn count(_: c_uint, _: c_ulonglong, _: c_ulonglong, _: c_uint, total: &mut usize) -> c_int {
    *total += 1;
    0
}

extern "C" fn add_length(_: c_uint, start: c_ulonglong, end: c_ulonglong, _: c_uint, total: &mut usize) -> c_int {
    *total += (end - start) as usize;
    0
}

extern "C" fn count_and_stop(_: c_uint, _: c_ulonglong, _: c_ulonglong, _: c_uint, total: &mut usize) -> c_int {
    *total += 1;
    1
}

/// Patterns compiled for one model, with scratch space that every scan reuses.
pub struct Scanner {
    database: *mut c_void,
    scratch: *mut c_void,
    model: Model,
    on_match: OnMatch,
}

impl Scanner {
    pub fn new(patterns: &[String], model: Model, utf: bool) -> Result<Scanner> {
        Scanner::compile(patterns, model, utf, MODE_BLOCK)
    }

    pub fn for_streams(patterns: &[String], model: Model, utf: bool) -> Result<Scanner> {
        // The medium horizon keeps starts exact for 4 GiB, and the small one only for 64 KiB.
        let horizon = if model == Model::CountSpans { MODE_SOM_HORIZON_MEDIUM } else { 0 };
        Scanner::compile(patterns, model, utf, MODE_STREAM | horizon)
    }

    fn compile(patterns: &[String], model: Model, utf: bool, mode: c_uint) -> Result<Scanner> {
        // Starts cost time, so only the model that needs them asks for them.
        let (model_flags, on_match): (c_uint, OnMatch) = match model {
            Model::Count => (0, count),
            Model::CountSpans => (FLAG_SOM_LEFTMOST, add_length),
            Model::Grep => (FLAG_SINGLEMATCH, count_and_stop),
            Model::CountCaptures | Model::GrepCaptures => return Err("it has no groups".into()),
        };
        let flags = vec![model_flags | FLAG_ALLOWEMPTY | if utf { FLAG_UTF8 | FLAG_UCP } else { 0 }; patterns.len()];
        let patterns: Vec<CString> =
            patterns.iter().map(|pattern| Ok(CString::new(&**pattern)?)).collect::<Result<_>>()?;
        let pointers: Vec<*const c_char> = patterns.iter().map(|pattern| pattern.as_ptr()).collect();
        let ids: Vec<c_uint> = (0..c_uint::try_from(patterns.len())?).collect();
        let (mut scanner, mut error) =
            (Scanner { database: null_mut(), scratch: null_mut(), model, on_match }, null_mut());
        // SAFETY: the three arrays have the stated length, and they and the strings outlive the call.
        let status = unsafe {
            let length = ids.len() as c_uint;
            hs_compile_multi(
                pointers.as_ptr(),
                flags.as_ptr(),
                ids.as_ptr(),
                length,
                mode,
                null(),
                &mut scanner.database,
                &mut error,
            )
        };
        if status != SUCCESS {
            // SAFETY: a failed compilation leaves an error with a message, which is copied before it is freed.
            unsafe {
                let message = CStr::from_ptr((*error).message).to_string_lossy().into_owned();
                hs_free_compile_error(error);
                return Err(message.into());
            }
        }
        // SAFETY: the database is valid, and a null scratch asks for a new one.
        match unsafe { hs_alloc_scratch(scanner.database, &mut scanner.scratch) } {
            SUCCESS => Ok(scanner),
            status => Err(format!("no scratch space: status {status}").into()),
        }
    }

    pub fn run(&mut self, input: &Input) -> Answer {
        match self.model {
            Model::Grep => input.lines.iter().map(|line| self.scan(line)).sum(),
            _ => self.scan(input.text),
        }
    }

    /// Scans `text` in chunks of `size` bytes. The scanner must be one [for streams](Self::for_streams).
    pub fn scan_stream(&mut self, text: &[u8], size: usize) -> Answer {
        let (mut stream, mut total) = (null_mut(), 0);
        let check = |status: c_int| if status == SUCCESS { Ok(()) } else { Err(format!("status {status}")) };
        // SAFETY: the scratch is this database's, and the stream is used only between its opening and its closing. The
        // chunks together are the valid UTF-8 that `FLAG_UTF8` requires.
        unsafe {
            check(hs_open_stream(self.database, 0, &mut stream))?;
            let scanned = text.chunks(size).try_for_each(|chunk| {
                let length = chunk.len() as c_uint;
                check(hs_scan_stream(stream, chunk.as_ptr(), length, 0, self.scratch, self.on_match, &mut total))
            });
            check(hs_close_stream(stream, self.scratch, self.on_match, &mut total)).and(scanned)?;
        }
        Ok(total)
    }

    fn scan(&mut self, text: &str) -> Answer {
        let (length, mut total) = (c_uint::try_from(text.len()).map_err(|_| "the text is too long")?, 0);
        // SAFETY: the scratch is this database's and `&mut self` keeps it to one scan. A `str` is the
        // valid UTF-8 that `FLAG_UTF8` requires.
        match unsafe { hs_scan(self.database, text.as_ptr(), length, 0, self.scratch, self.on_match, &mut total) } {
            SUCCESS | SCAN_TERMINATED => Ok(total),
            status => Err(format!("status {status}")),
        }
    }
}

impl Drop for Scanner {
    fn drop(&mut self) {
        // SAFETY: each pointer is null, which both functions accept, or is owned by this scanner alone.
        unsafe {
            hs_free_scratch(self.scratch);
            hs_free_database(self.database);
        }
    }
}
