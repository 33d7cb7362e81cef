//! Develops radiance into a picture on the CPU, with or without the sky.

use glam::{Vec3, Vec4, dvec2};
use image::{ImageBuffer, Rgb, Rgba};

use crate::frame::Layer;
use crate::view::View;
use crate::{Error, Frame, Picture, Shading, look};

/// `shoot` returns a frame's radiance in rows from the top, with the share of each pixel that is not sky.
pub(crate) fn develop(
    frame: &Frame,
    mut shoot: impl FnMut(&Frame) -> Result<Vec<Vec4>, Error>,
) -> Result<Picture, Error> {
    let mut pixels = subject(frame, &mut shoot)?;
    let exposure = frame.exposure.unwrap_or_else(|| look::exposure(&pixels, frame.size));
    let encode = |color: Vec3| match frame.shading {
        Shading::Phong => color,
        _ if frame.linear => color * exposure,
        _ => look::tone_map(color * exposure),
    };
    // The tone curve is for a surface's own colour, not for its colour times its coverage.
    for pixel in &mut pixels {
        *pixel = if frame.transparent {
            (encode(own_color(*pixel)) * pixel.w).extend(pixel.w)
        } else {
            encode(pixel.truncate()).extend(1.0)
        };
    }

    // Debevec, "Rendering Synthetic Objects into Real Scenes" (1998): a shadow is what the casters take away.
    if let Some(catcher) = frame.shadow_catcher.filter(|_| frame.transparent && frame.shadows) {
        let mut alone = |shadows| {
            let frame = Frame { layer: Layer::Only(catcher), shadows, ..frame.clone() };
            shoot(&frame).map(|pixels| without_sky(&frame, pixels))
        };
        for ((pixel, shadowed), lit) in pixels.iter_mut().zip(alone(true)?).zip(alone(false)?) {
            let [dark, light] = [shadowed, lit].map(|sample| look::luminance(encode(own_color(sample))));
            let taken = if light > 0.0 { (1.0 - dark / light).clamp(0.0, 1.0) } else { 0.0 };
            pixel.w += (1.0 - pixel.w) * taken * lit.w;
        }
    }

    let [width, height] = frame.size;
    let at = |x: u32, y: u32| pixels[(y * width + x) as usize];
    let straight = |x, y| own_color(at(x, y)).extend(at(x, y).w).to_array().map(look::byte);
    Ok(match (frame.linear, frame.transparent) {
        (true, true) => ImageBuffer::from_fn(width, height, |x, y| Rgba(at(x, y).to_array())).into(),
        (true, false) => ImageBuffer::from_fn(width, height, |x, y| Rgb(at(x, y).truncate().to_array())).into(),
        (false, true) => ImageBuffer::from_fn(width, height, |x, y| Rgba(straight(x, y))).into(),
        (false, false) => {
            ImageBuffer::from_fn(width, height, |x, y| Rgb(at(x, y).truncate().to_array().map(look::byte))).into()
        }
    })
}

/// The exposure that [`develop`] would choose.
pub(crate) fn exposure(frame: &Frame, mut shoot: impl FnMut(&Frame) -> Result<Vec<Vec4>, Error>) -> Result<f32, Error> {
    let frame = Frame { samples: 1, ..frame.clone() };
    Ok(look::exposure(&subject(&frame, &mut shoot)?, frame.size))
}

/// All of the frame, or under a transparent background all but the sky and the shadow catcher.
fn subject(frame: &Frame, shoot: &mut impl FnMut(&Frame) -> Result<Vec<Vec4>, Error>) -> Result<Vec<Vec4>, Error> {
    if !frame.transparent {
        return shoot(frame);
    }
    let layer = frame.shadow_catcher.map_or(Layer::All, Layer::Without);
    Ok(without_sky(frame, shoot(&Frame { layer, ..frame.clone() })?))
}

fn without_sky(frame: &Frame, mut pixels: Vec<Vec4>) -> Vec<Vec4> {
    let (view, width) = (View::new(frame), frame.size[0]);
    let [x, y, z] = view.sky_axes();
    for (index, pixel) in (0..).zip(&mut pixels) {
        let ndc = view.ndc(dvec2((index % width).into(), (index / width).into()) + 0.5);
        let sky = look::sky((x * ndc.x + y * ndc.y + z).as_vec3()) * (1.0 - pixel.w);
        *pixel =
            if pixel.w > 0.0 { (pixel.truncate() - sky).max(Vec3::ZERO).extend(pixel.w.min(1.0)) } else { Vec4::ZERO };
    }
    pixels
}

fn own_color(premultiplied: Vec4) -> Vec3 {
    if premultiplied.w > 0.0 { premultiplied.truncate() / premultiplied.w } else { Vec3::ZERO }
}
