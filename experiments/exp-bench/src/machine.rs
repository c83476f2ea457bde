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

/// The processors' time so far, in ticks.
#[derive(Clone, Copy)]
pub struct Ticks {
    worked: f64,
    /// That in which a virtual machine had work, and its host ran something else.
    stolen: f64,
}

impl Ticks {
    pub fn now() -> Option<Self> {
        let text = fs::read_to_string("/proc/stat").ok()?;
        let counts = text.lines().next()?.split_whitespace().skip(1);
        let counts: Vec<f64> = counts.map(str::parse).collect::<Result<_, _>>().ok()?;
        let [user, nice, system, _, _, _, _, stolen, ..] = counts[..] else { return None };
        Some(Self { worked: user + nice + system, stolen })
    }

    /// A sentence on the time that the host has taken since then, if that is enough to blur a result.
    pub fn warning(self) -> Option<String> {
        let now = Self::now()?;
        let (worked, stolen) = (now.worked - self.worked, now.stolen - self.stolen);
        let percent = 100.0 * stolen / (worked + stolen);
        (percent >= 2.0).then(|| {
            format!(" This is a virtual machine, whose host took {percent:.0}% of the cores' time: single times are noisy, and those on two threads most.")
        })
    }
}
