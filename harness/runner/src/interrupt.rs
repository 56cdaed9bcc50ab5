//! Ctrl-C, and a batch system's request to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Default)]
pub struct Interrupt {
    has_come: Arc<AtomicBool>,
}

impl Interrupt {
    /// From now on, such a signal prints `advice` before it ends the process.
    #[cfg(unix)]
    pub fn advise(&self, advice: String) {
        use signal_hook::consts::{SIGINT, SIGTERM};
        use signal_hook::iterator::Signals;

        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, self.has_come.clone());
        }
        std::thread::spawn(move || {
            for signal in signals.forever() {
                indet_base::progress::finish();
                indet_base::terminal::tell("\nnote", &advice);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }

    #[cfg(not(unix))]
    pub fn advise(&self, _advice: String) {}

    /// Never returns once a signal has come. It has reached the child processes too, and their deaths must
    /// not be stored as results.
    pub fn yield_to_signal(&self) {
        while self.has_come.load(Ordering::SeqCst) {
            std::thread::park();
        }
    }
}
