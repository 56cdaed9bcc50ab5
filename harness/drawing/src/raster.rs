//! Turns the SVG into a vector PDF with its font embedded, and into a PNG.

use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use super::font::Font;

/// Wide enough to print at 200 dpi across a page.
const PNG_WIDTH: f32 = 1500.0;

/// The PDF and the PNG.
pub fn convert(svg: &str, font: &Font) -> Result<(Vec<u8>, Vec<u8>), String> {
    // At 72 dpi a pixel is a point. No system font is loaded, so every machine draws the same letters.
    let mut options = Options { dpi: 72.0, ..Options::default() };
    options.fontdb_mut().load_font_data(font.data.to_vec());
    options.fontdb_mut().set_sans_serif_family(&font.family);
    let tree = Tree::from_str(svg, &options).map_err(|error| error.to_string())?;
    let (width, height) = (tree.size().width(), tree.size().height());

    let size = Size::from_wh(width, height).ok_or("the figure has no size")?;
    // pdflatex warns of a version above 1.5, and some publishers ask for 1.4.
    let configuration = ConfigurationBuilder::new().with_version(PdfVersion::Pdf14).finish();
    let configuration = configuration.map_err(|error| format!("{error:?}"))?;
    let mut document =
        Document::new_with(SerializeSettings { configuration, ..SerializeSettings::default() });
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    let pdf = document.finish().map_err(|error| format!("{error:?}"))?;

    let zoom = (PNG_WIDTH / width).min(10.0 * PNG_WIDTH / height);
    let mut pixels = Pixmap::new((width * zoom).ceil() as u32, (height * zoom).ceil() as u32)
        .ok_or("the figure has no size")?;
    pixels.fill(resvg::tiny_skia::Color::WHITE);
    resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut pixels.as_mut());
    Ok((pdf, png_of(&pixels).map_err(|error| error.to_string())?))
}

/// A figure is mostly blank, so filters and a thorough search would cost time and save little.
fn png_of(pixels: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixels.width(), pixels.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    encoder.set_filter(png::Filter::NoFilter);
    encoder.write_header()?.write_image_data(pixels.data())?;
    Ok(file)
}
