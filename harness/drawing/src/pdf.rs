//! Writes a picture as a vector PDF, whose text can be selected and whose font is embedded.

use std::collections::BTreeMap;
use std::error::Error;

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str};
use rustybuzz::ttf_parser::{RawFace, Tag};
use subsetter::GlyphRemapper;

use super::chart::Xy;
use super::font::Font;
use super::looks::Colour;
use super::picture::{Element, Picture, Stroke, Text};

/// What the page calls its one font, and the object that describes it.
const FONT_NAME: Name = Name(b"F");
const FONT: Ref = Ref::new(1);
/// The unit of a font's measures in a PDF is a thousandth of its size.
const PER_EM: f64 = 1000.0;

/// The glyphs that the page shows. Only they are embedded, under new numbers.
#[derive(Default)]
struct Subset<'a> {
    numbers: GlyphRemapper,
    /// What a reader gets who copies the glyph of each new number.
    letters: BTreeMap<u16, &'a str>,
}

pub fn write(picture: &Picture) -> Result<Vec<u8>, Box<dyn Error>> {
    let (width, height) = (picture.width as f32, picture.height as f32);
    let (mut content, mut subset) = (Content::new(), Subset::default());
    // A PDF's y runs upwards.
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]).set_line_join(LineJoinStyle::RoundJoin);
    content.set_fill_gray(1.0).rect(0.0, 0.0, width, height).fill_nonzero();
    for element in &picture.elements {
        match element {
            Element::Area(corners, colour) => {
                trace(fill_with(&mut content, *colour), corners);
                content.fill_nonzero();
            }
            Element::Lines(lines, Stroke { colour, width, dash }) => {
                let [red, green, blue] = shares(*colour);
                content.set_stroke_rgb(red, green, blue).set_line_width(*width as f32);
                content.set_dash_pattern(dash.iter().map(|&length| length as f32), 0.0);
                lines.iter().for_each(|line| trace(&mut content, line));
                content.stroke();
            }
            Element::Text(text) => show(&mut content, text, picture.font, &mut subset),
        }
    }

    let mut pdf = Pdf::new();
    // pdflatex warns of a version above 1.5, and some publishers ask for 1.4.
    pdf.set_version(1, 4);
    let [catalog, pages, page, stream] = [2, 3, 4, 5].map(Ref::new);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    pdf.page(page)
        .parent(pages)
        .media_box(Rect::new(0.0, 0.0, width, height))
        .contents(stream)
        .resources()
        .fonts()
        .pair(FONT_NAME, FONT);
    pdf.stream(stream, &compressed(&content.finish())).filter(Filter::FlateDecode);
    embed(&mut pdf, picture.font, &subset)?;
    Ok(pdf.finish())
}

fn compressed(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(bytes, 6)
}

fn shares(colour: Colour) -> [f32; 3] {
    colour.map(|part| f32::from(part) / 255.0)
}

fn fill_with(content: &mut Content, colour: Colour) -> &mut Content {
    let [red, green, blue] = shares(colour);
    content.set_fill_rgb(red, green, blue)
}

fn trace(content: &mut Content, points: &[Xy]) {
    for (index, &(x, y)) in points.iter().enumerate() {
        let [x, y] = [x, y].map(|length| (length * 100.0).round() as f32 / 100.0);
        if index == 0 {
            content.move_to(x, y)
        } else {
            content.line_to(x, y)
        };
    }
}

fn show<'a>(content: &mut Content, text: &'a Text, font: &Font, subset: &mut Subset<'a>) {
    let (glyphs, matrix) = text.typeset(font);
    fill_with(content, text.style.colour).begin_text().set_font(FONT_NAME, 1.0).set_text_matrix(matrix);
    // A viewer moves on by each glyph's own width, and must be told of any kerning.
    let mut reached = 0.0;
    for level in glyphs.chunk_by(|one, other| one.at.1 == other.at.1) {
        let mut operation = content.set_rise(level[0].at.1 as f32).show_positioned();
        let mut items = operation.items();
        for glyph in level {
            let number = subset.numbers.remap(glyph.id);
            subset.letters.entry(number).or_insert(glyph.letters);
            items.adjust(((reached - glyph.at.0) * PER_EM) as f32).show(Str(&number.to_be_bytes()));
            reached = glyph.at.0 + font.glyph_width(glyph.id);
        }
    }
    content.end_text();
}

/// Writes [`FONT`] as a composite font, whose codes are the new numbers of the glyphs.
fn embed(pdf: &mut Pdf, font: &Font, subset: &Subset) -> Result<(), subsetter::Error> {
    const IDENTITY: SystemInfo =
        SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
    let [glyphs, descriptor, file, letters] = [6, 7, 8, 9].map(Ref::new);
    let (face, name) = (&font.face, subset_name(font, subset));
    let (name, is_true_type) = (Name(name.as_bytes()), face.tables().glyf.is_some());
    pdf.type0_font(FONT)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(letters);

    let mut cid_font = pdf.cid_font(glyphs);
    cid_font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
    match is_true_type {
        true => cid_font.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity")),
        false => cid_font.subtype(CidFontType::Type0),
    };
    let widths = subset.numbers.remapped_gids().map(|id| (font.glyph_width(id) * PER_EM) as f32);
    cid_font.widths().consecutive(0, widths);
    drop(cid_font);

    let (measure, bounds) = (|units: i16| (font.ems(units) * PER_EM) as f32, face.global_bounding_box());
    let [left, bottom, right, top] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(measure);
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(face.italic_angle())
        .ascent(measure(face.ascender()))
        .descent(measure(face.descender()))
        .cap_height(measure(face.capital_height().unwrap_or(face.ascender())))
        // The width of stems is required, but no font file states it. Zero stands for unknown.
        .stem_v(0.0)
        .pair(Name(if is_true_type { b"FontFile2" } else { b"FontFile3" }), file);

    let program = subsetter::subset(font.data, 0, &subset.numbers)?;
    if is_true_type {
        let length = program.len() as i32;
        pdf.stream(file, &compressed(&program)).filter(Filter::FlateDecode).pair(Name(b"Length1"), length);
    } else {
        // PDF 1.4 takes the outlines of an OpenType font only as a bare table.
        let table = RawFace::parse(&program, 0).ok().and_then(|face| face.table(Tag::from_bytes(b"CFF ")));
        pdf.stream(file, &compressed(table.ok_or(subsetter::Error::MalformedFont)?))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
    }

    let mut map = UnicodeCmap::new(Name(b"Letters"), IDENTITY);
    // Glyph 0 is the box that stands for any missing letter.
    subset.letters.range(1..).for_each(|(&number, letters)| map.pair_with_multiple(number, letters.chars()));
    pdf.cmap(letters, &map.finish());
    Ok(())
}

/// Six capitals and the font's name. The capitals depend on the glyphs, since a program that joins several figures
/// may take two subsets of one name for the same.
fn subset_name(font: &Font, subset: &Subset) -> String {
    let hash = subset.numbers.remapped_gids().fold(0_u32, |hash, id| hash.wrapping_mul(31) ^ u32::from(id));
    let tag = (0..6).map(|place| char::from(b'A' + (hash / 26_u32.pow(place) % 26) as u8));
    format!("{}+{}", String::from_iter(tag), font.family.replace(' ', ""))
}

#[test]
fn a_reader_can_copy_the_letters_of_each_glyph() {
    use super::picture::{Anchor, TextStyle};

    let style = TextStyle { size: 8.0, colour: [0; 3], anchor: Anchor::Start, is_upright: false };
    let elements = vec![Element::Text(Text { words: "fiµ字".into(), at: (0.0, 10.0), style })];
    let file = write(&Picture { width: 50.0, height: 20.0, font: &super::SANS, elements }).unwrap();
    let letters = "2 beginbfchar\n<0001> <00660069>\n<0002> <00B5>\nendbfchar";
    assert!(String::from_utf8_lossy(&file).contains(letters));
}
