//! The standard streams of a `main`. Another process may have made them non-blocking, so they wait where they would block.

use std::io;
use std::time::Duration;

/// Standard input, which shows what has been printed before it waits.
pub struct PatientInput;

impl io::Read for PatientInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A failure shows again at the next write.
        let _ = io::Write::flush(&mut PatientOutput);
        patiently(|| io::stdin().read(buffer))
    }
}

pub struct PatientOutput;

impl io::Write for PatientOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        patiently(|| io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        patiently(|| io::stdout().flush())
    }
}

fn patiently<T>(mut operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match operation() {
            Err(cause) if cause.kind() == io::ErrorKind::WouldBlock => std::thread::sleep(Duration::from_millis(1)),
            result => return result,
        }
    }
}
