//! The program that calls us keeps its signal handlers and its own use of HiGHS.

use actipm_native::{Highs, RunStatus, Setting};
use highs::{ColProblem, HighsModelStatus, Sense};

use crate::support::{infeasible, shop};

fn host_solves(threads: i32) {
    let mut problem = ColProblem::default();
    let row = problem.add_row(..=4.0);
    problem.add_column(1.0, 0.0.., [(row, 2.0)]);
    let mut model = problem.optimise(Sense::Maximise);
    model.set_option("threads", threads);
    assert_eq!(model.try_solve().unwrap().status(), HighsModelStatus::Optimal);
}

fn we_solve() {
    assert_eq!(Highs::new(&shop()).unwrap().run().status, RunStatus::Optimal);
    // Presolve finds this verdict, so the ray takes another solve.
    let mut highs = Highs::new(&infeasible()).unwrap();
    assert_eq!(highs.run().status, RunStatus::Infeasible);
    assert!(highs.dual_ray().is_some());
}

#[test]
fn the_host_may_run_highs_on_two_threads_before_us_or_after() {
    for is_host_first in [true, false] {
        let on_a_fresh_thread = std::thread::spawn(move || {
            if is_host_first {
                host_solves(2);
            }
            we_solve();
            host_solves(2);
            we_solve();
        });
        on_a_fresh_thread.join().unwrap();
    }
}

#[test]
fn on_the_hosts_thread_a_clash_of_schedulers_is_a_failed_run() {
    let on_a_fresh_thread = std::thread::spawn(|| {
        let mut highs = Highs::new(&shop()).unwrap();
        assert_eq!(highs.run().status, RunStatus::Optimal);
        host_solves(2);
        highs.configure(&[Setting::CallersThread]).unwrap().run().status
    });
    assert_eq!(on_a_fresh_thread.join().unwrap(), RunStatus::Failed);
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "the test plays a host that handles signals")]
mod signals {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::Duration;
    use std::{env, ptr, thread};

    use actipm_native::nested_dissection;
    use libc::{SIGABRT, SIGTERM, c_int, sighandler_t};

    use crate::support::grid;

    const IS_CHILD: &str = "ACTIPM_TEST_SIGNAL_CHILD";
    const SIGNALS: usize = 20;
    static RECEIVED: AtomicUsize = AtomicUsize::new(0);

    extern "C" fn count(_: c_int) {
        RECEIVED.fetch_add(1, Ordering::Relaxed);
    }

    fn handlers() -> [sighandler_t; 2] {
        // SAFETY: zeros are a valid `sigaction`, and with no new action the call only reads.
        [SIGTERM, SIGABRT].map(|signal| unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action);
            action.sa_sigaction
        })
    }

    /// Orders on one thread until the signals have come, and watches the handlers from another.
    fn child() {
        // SAFETY: the handler only adds to an atomic.
        unsafe { libc::signal(SIGTERM, count as extern "C" fn(c_int) as sighandler_t) };
        let (ours, (offsets, neighbours)) = (handlers(), grid(150));
        let worker = thread::spawn(move || {
            let first = nested_dissection(&offsets, &neighbours).unwrap();
            println!("\nready");
            while RECEIVED.load(Ordering::Relaxed) < SIGNALS {
                assert!(nested_dissection(&offsets, &neighbours).unwrap() == first);
            }
        });
        while !worker.is_finished() {
            assert_eq!(handlers(), ours);
            thread::sleep(Duration::from_millis(1));
        }
        worker.join().unwrap();
    }

    #[test]
    fn sigterm_reaches_the_hosts_handler_while_metis_runs() {
        if env::var_os(IS_CHILD).is_some() {
            return child();
        }
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["sigterm_reaches", "--nocapture"]).env(IS_CHILD, "1");
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let was_ready = lines.any(|line| line.unwrap() == "ready");
        while child.try_wait().unwrap().is_none() {
            // SAFETY: the process is our child, and has not been reaped.
            unsafe { libc::kill(child.id() as libc::pid_t, SIGTERM) };
            thread::sleep(Duration::from_millis(3));
        }
        let status = child.wait().unwrap();
        assert!(was_ready && status.success(), "{status}");
    }
}
