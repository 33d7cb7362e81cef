//! What the examples share: a device, a scene of boxes, and a PNG. Nothing here knows of shadecast.

pub mod gpu;
pub mod scene;
#[cfg(test)]
pub mod truth;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The picture's width and height in pixels.
pub const SIZE: [u32; 2] = [640, 360];

/// Writes the picture to the file that the command line names, else to `default_name`.
pub fn save(picture: &image::RgbaImage, default_name: &str) -> Result {
    let path = std::path::PathBuf::from(std::env::args_os().nth(1).unwrap_or(default_name.into()));
    let mut png = std::io::Cursor::new(Vec::new());
    picture.write_to(&mut png, image::ImageFormat::Png)?;
    std::fs::write(&path, png.into_inner()).map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
    println!("wrote {}", path.display());
    Ok(())
}
