mod log;
mod picture;
mod rays;
mod stage;

pub use picture::Picture;
pub use rays::{Lamp, Thing};
pub use stage::{Options, SIZE, SUN, Stage, UNSEEN, white};
