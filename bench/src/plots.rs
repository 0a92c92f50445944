//! Draws the tables as SVG.

use harness::{Result, Table};
use plotters::coord::Shift;
use plotters::prelude::*;
use std::path::Path;

const FONT: (&str, u32) = ("sans-serif", 15);
/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLORS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
];

/// Writes `ratios.svg` for the tables that compare us with peers, and a file for each table of curves.
pub fn draw(tables: &[Table], folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let headlines: Vec<&Table> = tables.iter().filter(|table| table.is_headline).collect();
    if !headlines.is_empty() {
        ratios(&headlines, &folder.join("ratios.svg"))?;
    }
    for table in tables {
        if let Some(axis) = &table.axis {
            curves(table, axis, &folder.join(axis.to_lowercase().replace(' ', "-") + ".svg"))?;
        }
    }
    Ok(())
}

/// Draws a legend across the top of a page, where it hides no data, and gives the area below it.
fn page<'a, 'n>(
    path: &'a Path,
    height: u32,
    names: impl IntoIterator<Item = &'n str>,
) -> Result<DrawingArea<SVGBackend<'a>, Shift>> {
    let area = SVGBackend::new(path, (800, height)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut left = 140;
    for (name, color) in names.into_iter().zip(COLORS) {
        area.draw(&Rectangle::new([(left, 13), (left + 14, 23)], color.filled()))?;
        area.draw(&Text::new(name, (left + 20, 13), FONT))?;
        left += 45 + 7 * name.len() as i32;
    }
    Ok(area.split_vertically(30).1)
}

/// A bar for each workload, from 1 to its first ratio.
fn ratios(tables: &[&Table], path: &Path) -> Result<()> {
    let mut bars: Vec<(&str, f64, usize)> = Vec::new();
    for (index, table) in tables.iter().enumerate().rev() {
        let (_, ours, peers) = &table.ratios[0];
        let first = bars.len();
        bars.extend(table.rows.iter().filter_map(|row| Some((row.workload.as_str(), row.ratio(ours, peers)?, index))));
        bars[first..].sort_by(|a, b| a.1.total_cmp(&b.1));
    }
    let (least, most) = bars.iter().fold((0.7, 2.0), |(least, most), bar| (bar.1.min(least), bar.1.max(most)));
    let area = page(path, 110 + 18 * bars.len() as u32, tables.iter().map(|table| table.title.as_str()))?;
    let marks = vec![0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0];
    let mut chart =
        ChartBuilder::on(&area).margin(12).x_label_area_size(45).y_label_area_size(130).build_cartesian_2d(
            (least..most * 1.3)
                .log_scale()
                .with_key_points(marks.into_iter().filter(|&mark| mark > least && mark < most * 1.3).collect()),
            (0..bars.len() - 1).into_segmented(),
        )?;
    let name = |row: &SegmentValue<usize>| match row {
        SegmentValue::CenterOf(row) => bars[*row].0.to_owned(),
        _ => String::new(),
    };
    let mut mesh = chart.configure_mesh();
    mesh.disable_y_mesh().y_labels(bars.len()).y_label_formatter(&name).x_label_formatter(&|ratio| format!("{ratio}×"));
    mesh.label_style(FONT).x_desc("Speed as a ratio to the fastest peer on each workload").draw()?;
    for index in 0..tables.len() {
        let style = COLORS[index % COLORS.len()].filled();
        let rectangles = bars.iter().enumerate().filter(|bar| bar.1.2 == index).map(|(row, bar)| {
            let corners = [(1.0, SegmentValue::Exact(row)), (bar.1, SegmentValue::Exact(row + 1))];
            let mut rectangle = Rectangle::new(corners, style);
            rectangle.set_margin(2, 2, 0, 0);
            rectangle
        });
        chart.draw_series(rectangles)?;
    }
    Ok(area.present()?)
}

/// A line for each engine, on logarithmic axes.
fn curves(table: &Table, axis: &str, path: &Path) -> Result<()> {
    let points = |engine: &str| -> Vec<(f64, f64)> {
        table.rows.iter().filter_map(|row| Some((row.bytes as f64, row.cost(engine)? * 1e3))).collect()
    };
    let all: Vec<(f64, f64)> = table.engines().into_iter().flat_map(points).collect();
    let range = |part: fn(&(f64, f64)) -> f64| {
        all.iter().map(part).fold(f64::MAX, f64::min) / 1.3..all.iter().map(part).fold(0.0, f64::max) * 1.3
    };
    let area = page(path, 470, table.engines())?;
    let mut chart = ChartBuilder::on(&area)
        .margin(12)
        .margin_right(40)
        .x_label_area_size(45)
        .y_label_area_size(65)
        .build_cartesian_2d(range(|point| point.0).log_scale(), range(|point| point.1).log_scale())?;
    let short = |value: &f64| match *value {
        1e6.. => format!("{}M", value / 1e6),
        1e3.. => format!("{}k", value / 1e3),
        _ => format!("{}", (value * 100.0).round() / 100.0),
    };
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).x_label_formatter(&short).y_label_formatter(&short);
    mesh.label_style(FONT).x_desc(axis).y_desc("Milliseconds").draw()?;
    for (engine, color) in table.engines().into_iter().zip(COLORS) {
        let style = color.filled().stroke_width(2);
        chart.draw_series(LineSeries::new(points(engine), style).point_size(3))?;
    }
    Ok(area.present()?)
}
