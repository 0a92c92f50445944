//! The scanners that `flex -Cf` made from the same rules.

use crate::Answer;

unsafe extern "C" {
    fn json_tally(text: *mut u8, size: usize, tally: *mut [usize; 2]);
    fn c_tally(text: *mut u8, size: usize, tally: *mut [usize; 2]);
}

/// Scans a copy of `text` that is made once, outside the timing.
pub fn scanner(is_json: bool, text: &str) -> impl FnMut() -> Answer {
    let (scan, mut buffer) = (if is_json { json_tally } else { c_tally }, [text.as_bytes(), b"\0\0"].concat());
    move || {
        let mut tally = [0; 2];
        // SAFETY: the buffer is writable and ends in the two NULs that flex asks for, and one thread scans.
        unsafe { scan(buffer.as_mut_ptr(), buffer.len(), &mut tally) };
        tally.into()
    }
}
