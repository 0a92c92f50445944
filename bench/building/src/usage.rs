//! Measures the time and memory that a process and its children use.

use harness::Result;
use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Usage {
    pub wall_seconds: f64,
    /// User and system time together.
    pub cpu_seconds: f64,
    /// The most memory that any one of the processes held.
    pub peak_bytes: f64,
}

/// Runs `command`. If it fails, the error holds all that it wrote to standard error.
pub fn measure(command: &mut Command) -> Result<Usage> {
    // On Linux a child's peak starts from ours, which an earlier suite may have raised. This resets ours.
    _ = std::fs::write("/proc/self/clear_refs", "5");
    let (start, mut messages) = (Instant::now(), String::new());
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn()?;
    child.stderr.take().ok_or("no pipe from the child")?.read_to_string(&mut messages)?;
    // SAFETY: `rusage` holds only integers, for which zero is valid.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are to live values, and nothing else waits for this child.
    if unsafe { libc::wait4(child.id().try_into()?, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error().into());
    }
    if status != 0 {
        return Err(format!("{:?} failed:\n{messages}", command.get_program()).into());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(Usage {
        wall_seconds: start.elapsed().as_secs_f64(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_bytes: usage.ru_maxrss as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 },
    })
}
