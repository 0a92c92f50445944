//! How the program ends when it is interrupted, or runs out of memory.

use signal_hook::consts::{SIGABRT, SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

#[cfg(unix)]
const INTERRUPTS: [c_int; 4] = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP, signal_hook::consts::SIGQUIT];
#[cfg(not(unix))]
const INTERRUPTS: [c_int; 2] = [SIGINT, SIGTERM];

/// Where memory runs out, Rust says so and aborts. This makes that status 2, as for any other error.
pub fn exit_instead_of_aborting() {
    // Without the handler the program still works.
    _ = flag::register_conditional_shutdown(SIGABRT, 2, Arc::new(AtomicBool::new(true)));
}

/// Holds interrupts back until it is dropped, so that no half-done step is left. It is for a command's last
/// step, since later interrupts are lost.
#[derive(Debug)]
pub struct LastStep(Arc<AtomicUsize>);

impl LastStep {
    pub fn begin() -> LastStep {
        let received = Arc::<AtomicUsize>::default();
        for signal in INTERRUPTS {
            _ = flag::register_usize(signal, received.clone(), signal as usize);
        }
        LastStep(received)
    }
}

impl Drop for LastStep {
    fn drop(&mut self) {
        if let signal @ 1.. = self.0.load(Ordering::SeqCst) {
            _ = low_level::emulate_default_handler(signal as c_int);
        }
    }
}
