//! The program's pool of threads.

use std::thread::{self, JoinHandle};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// Each thread takes some 2 MiB, which a run this short does not repay for many.
const MOST_THREADS: usize = 16;

/// Starts a pool in which this thread works too, which saves waking another at each step. It is
/// not rayon's global pool, whose builder waits for each thread to start.
pub fn start_pool() {
    let spawn = |worker: ThreadBuilder| {
        // If the system allows no more threads, those that there are do the work.
        if let Ok(handle) = thread::Builder::new().spawn(|| worker.run()) {
            keep_off_this_core(&handle);
        }
        Ok(())
    };
    let pool = ThreadPoolBuilder::new()
        .num_threads(thread_count())
        .use_current_thread();
    // Dropping it would stop the threads.
    std::mem::forget(pool.spawn_handler(spawn).build());
}

/// One for each core up to the limit, or 0 to let rayon follow the user's wish.
fn thread_count() -> usize {
    match std::env::var_os("RAYON_NUM_THREADS") {
        Some(_) => 0,
        None => thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS)),
    }
}

/// Linux may queue a thread behind the one that made or woke it, and take several ticks to notice
/// an idle core. On a virtual machine that added an eighth to the time of a check.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn keep_off_this_core(worker: &JoinHandle<()>) {
    use std::os::unix::thread::JoinHandleExt;

    let size = size_of::<libc::cpu_set_t>();
    // SAFETY: zeros are an empty set, the set has this size, `own` is within it, and the handle
    // keeps the thread's id valid. A set that is left empty is refused, which changes nothing.
    unsafe {
        let mut cores: libc::cpu_set_t = std::mem::zeroed();
        let own = libc::sched_getcpu() as usize;
        if libc::sched_getaffinity(0, size, &mut cores) == 0 && own < size * 8 {
            libc::CPU_CLR(own, &mut cores);
            libc::pthread_setaffinity_np(worker.as_pthread_t() as _, size, &cores);
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn keep_off_this_core(_: &JoinHandle<()>) {}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    /// A bit for each core that this thread may run on.
    fn allowed_cores() -> Vec<bool> {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
        let mask = status
            .lines()
            .find_map(|line| line.strip_prefix("Cpus_allowed:"));
        let digits = mask.unwrap().chars().filter_map(|digit| digit.to_digit(16));
        digits
            .flat_map(|digit| [8, 4, 2, 1].map(|bit| digit & bit != 0))
            .collect()
    }

    #[test]
    fn a_worker_loses_one_core_unless_it_is_the_last_and_gains_none() {
        let (placed, wait) = std::sync::mpsc::channel();
        let (report, answer) = std::sync::mpsc::channel();
        let worker = thread::spawn(move || {
            wait.recv().unwrap();
            report.send(allowed_cores()).unwrap();
        });
        keep_off_this_core(&worker);
        placed.send(()).unwrap();
        let (own, left) = (allowed_cores(), answer.recv().unwrap());
        let count = |cores: &[bool]| cores.iter().filter(|&&is_allowed| is_allowed).count();
        assert_eq!(count(&left), (count(&own) - 1).max(1));
        assert!(left.iter().zip(&own).all(|(left, own)| left <= own));
    }
}
