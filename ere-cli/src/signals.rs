//! Keeps an interrupt from ending the program halfway through replacing a file.

pub use platform::DeferredInterrupts;

#[cfg(unix)]
mod platform {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal};

    /// While this value exists, an interrupt waits. The program must have no other thread then.
    ///
    /// The signals are blocked and get no handler, so one that was ignored at the start stays ignored.
    #[derive(Debug)]
    pub struct DeferredInterrupts {
        old_mask: Option<SigSet>,
    }

    impl DeferredInterrupts {
        pub fn begin() -> DeferredInterrupts {
            let interrupts = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT]);
            DeferredInterrupts { old_mask: interrupts.thread_swap_mask(SigmaskHow::SIG_BLOCK).ok() }
        }
    }

    impl Drop for DeferredInterrupts {
        fn drop(&mut self) {
            _ = self.old_mask.as_ref().map(SigSet::thread_set_mask);
        }
    }
}

#[cfg(not(unix))]
mod platform {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::{flag, low_level};
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    /// While this value exists, an interrupt is only noted. Those that arrive after it is dropped are lost.
    #[derive(Debug)]
    pub struct DeferredInterrupts {
        /// The number of the signal that arrived, or 0.
        received: Arc<AtomicUsize>,
    }

    impl DeferredInterrupts {
        pub fn begin() -> DeferredInterrupts {
            let received = Arc::<AtomicUsize>::default();
            for signal in [SIGINT, SIGTERM] {
                _ = flag::register_usize(signal, received.clone(), signal as usize);
            }
            DeferredInterrupts { received }
        }
    }

    impl Drop for DeferredInterrupts {
        fn drop(&mut self) {
            if let signal @ 1.. = self.received.load(Ordering::SeqCst) {
                _ = low_level::emulate_default_handler(signal as std::ffi::c_int);
            }
        }
    }
}
