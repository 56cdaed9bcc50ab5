//! Notices when the whole run was stopped: by Ctrl-Z, a batch system, or a frozen container. Not all of these
//! send a signal, so a thread wakes at a steady beat, and a beat that is long overdue is a pause.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const BEAT: Duration = Duration::from_millis(50);
const OVERDUE: Duration = Duration::from_millis(150);

pub struct Pauses(Arc<Mutex<Pulse>>);

struct Pulse {
    last: Instant,
    lost: Duration,
}

impl Pauses {
    pub fn watch() -> Self {
        let pulse = Arc::new(Mutex::new(Pulse { last: Instant::now(), lost: Duration::ZERO }));
        let weak = Arc::downgrade(&pulse);
        std::thread::spawn(move || {
            while weak.upgrade().map(|pulse| Self(pulse).lost()).is_some() {
                std::thread::sleep(BEAT);
            }
        });
        Self(pulse)
    }

    /// How long all pauses so far have lasted. Asking is a beat too, since the caller may wake before the thread.
    pub fn lost(&self) -> Duration {
        let Ok(mut pulse) = self.0.lock() else { return Duration::ZERO };
        let now = Instant::now();
        let gap = now - std::mem::replace(&mut pulse.last, now);
        if gap > OVERDUE {
            pulse.lost += gap;
        }
        pulse.lost
    }
}
