//! The hardware and the process's memory, as Linux reports them. Elsewhere they are unknown.

use std::fs;

fn field(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let line = text.lines().find(|line| line.starts_with(name))?;
    Some(line.split_once(':')?.1.trim().into())
}

fn bytes(name: &str) -> Option<u64> {
    Some(field("/proc/self/status", name)?.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

/// Forgets the peak so far, and gives the resident memory.
pub fn restart_peak() -> Option<u64> {
    fs::write("/proc/self/clear_refs", "5").ok()?;
    bytes("VmRSS")
}

/// The peak resident memory since [`restart_peak`].
pub fn peak() -> Option<u64> {
    bytes("VmHWM")
}

pub fn description() -> String {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let model = field("/proc/cpuinfo", "model name").unwrap_or(std::env::consts::ARCH.into());
    let clock = field("/proc/cpuinfo", "cpu MHz").and_then(|mhz| mhz.parse::<f64>().ok());
    let clock = clock.map_or(String::new(), |mhz| format!(" at {:.1} GHz", mhz / 1e3));
    format!("{cores} cores of {model}{clock}")
}
