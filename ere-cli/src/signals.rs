//! Keeps an interrupt from ending the program halfway through replacing a file.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

#[cfg(unix)]
const INTERRUPTS: [c_int; 4] = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP, signal_hook::consts::SIGQUIT];
#[cfg(not(unix))]
const INTERRUPTS: [c_int; 2] = [SIGINT, SIGTERM];

/// While this value exists, an interrupt is only noted. It takes effect when the value is dropped.
///
/// Use it only for the last step of a command, because interrupts that arrive after the drop are lost.
#[derive(Debug)]
pub struct DeferredInterrupts {
    /// The number of the signal that arrived, or 0.
    received: Arc<AtomicUsize>,
}

impl DeferredInterrupts {
    pub fn begin() -> DeferredInterrupts {
        let received = Arc::<AtomicUsize>::default();
        for signal in INTERRUPTS {
            _ = flag::register_usize(signal, received.clone(), signal as usize);
        }
        DeferredInterrupts { received }
    }
}

impl Drop for DeferredInterrupts {
    fn drop(&mut self) {
        if let signal @ 1.. = self.received.load(Ordering::SeqCst) {
            _ = low_level::emulate_default_handler(signal as c_int);
        }
    }
}
