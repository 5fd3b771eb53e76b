//! The program's pool of threads.

#[cfg(target_os = "linux")]
mod cores;

use std::thread;
use std::time::{Duration, Instant};

use rayon::{ThreadBuilder, ThreadPoolBuilder, Yield};

/// Each thread takes some 2 MiB, which a run this short does not repay for many.
const MOST_THREADS: usize = 16;
const LONGEST_WAIT: Duration = Duration::from_millis(1);

/// Starts a pool in which this thread works too, which saves waking another at each step. It is
/// not rayon's global pool, whose builder waits for each thread to start.
pub fn start_pool() {
    let mut workers = Vec::new();
    let spawn = |worker: ThreadBuilder| {
        // If the system allows no more threads, those that there are do the work.
        workers.extend(thread::Builder::new().spawn(|| worker.run()));
        Ok(())
    };
    let pool = ThreadPoolBuilder::new()
        .num_threads(thread_count())
        .use_current_thread();
    if let Ok(pool) = pool.spawn_handler(spawn).build() {
        pool.spawn_broadcast(|thread| {
            if thread.index() > 0 {
                stay_awake();
            }
        });
        // Dropping it would stop the threads.
        std::mem::forget(pool);
    }
    #[cfg(target_os = "linux")]
    cores::share_out(&workers);
}

/// Takes work until there has been none for a while. rayon's workers would sleep between the
/// steps of a check, and a virtual core that sleeps is slow to come back.
fn stay_awake() {
    let mut last_work = Instant::now();
    while last_work.elapsed() < LONGEST_WAIT {
        match rayon::yield_now() {
            Some(Yield::Executed) => last_work = Instant::now(),
            _ => thread::yield_now(),
        }
    }
}

/// One for each core up to the limit, or 0 to let rayon follow the user's wish.
fn thread_count() -> usize {
    match std::env::var_os("RAYON_NUM_THREADS") {
        Some(_) => 0,
        None => thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS)),
    }
}
