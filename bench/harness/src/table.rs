//! Results, as Markdown.

use std::fmt;

/// One suite's results.
pub struct Table {
    pub title: String,
    pub unit: Unit,
    /// The columns of ratios: each divides the least cost among some peers by that of one of our
    /// engines, so that more is better. Each is a heading, our engine and the peers.
    pub ratios: Vec<(String, String, Vec<String>)>,
    pub rows: Vec<Row>,
    /// Whether its first column of ratios goes in the plot of ratios.
    pub is_headline: bool,
    /// What the rows' `bytes` count, if the table is drawn as curves.
    pub axis: Option<String>,
}

/// What the cells show.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// Costs are seconds, shown as megabytes a second.
    Throughput,
    /// Costs are seconds.
    Milliseconds,
    /// Costs are bytes.
    Kilobytes,
}

/// One workload.
pub struct Row {
    pub workload: String,
    /// The size of its text.
    pub bytes: usize,
    /// The cost for each engine that could run it.
    pub costs: Vec<(String, f64)>,
}

impl Row {
    pub fn cost(&self, engine: &str) -> Option<f64> {
        self.costs.iter().find(|cost| cost.0 == engine).map(|cost| cost.1)
    }

    pub fn ratio(&self, ours: &str, peers: &[String]) -> Option<f64> {
        Some(peers.iter().filter_map(|peer| self.cost(peer)).reduce(f64::min)? / self.cost(ours)?)
    }
}

impl Table {
    pub fn new(title: &str, unit: Unit) -> Table {
        Table { title: title.into(), unit, ratios: Vec::new(), rows: Vec::new(), is_headline: false, axis: None }
    }

    pub fn headline(self) -> Table {
        Table { is_headline: true, ..self }
    }

    pub fn curves(self, axis: &str) -> Table {
        Table { axis: Some(axis.into()), ..self }
    }

    /// Adds a column of ratios.
    pub fn ratio(mut self, heading: &str, ours: &str, peers: &[&str]) -> Table {
        self.ratios.push((heading.into(), ours.into(), peers.iter().map(|&peer| peer.into()).collect()));
        self
    }

    /// Every engine, in order of first appearance.
    pub fn engines(&self) -> Vec<&str> {
        let mut engines = Vec::new();
        for (engine, _) in self.rows.iter().flat_map(|row| &row.costs) {
            if !engines.contains(&engine.as_str()) {
                engines.push(engine.as_str());
            }
        }
        engines
    }

    fn cell(&self, row: &Row, cost: f64) -> String {
        let value = match self.unit {
            Unit::Throughput => row.bytes as f64 / cost / 1e6,
            Unit::Milliseconds => cost * 1e3,
            Unit::Kilobytes => cost / 1e3,
        };
        format!("{value:.*}", (2.0 - value.max(1e-4).log10().floor()).max(0.0) as usize)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (engines, absent) = (self.engines(), || "–".to_owned());
        let headings = engines.iter().copied().chain(self.ratios.iter().map(|ratio| ratio.0.as_str()));
        let mut lines: Vec<Vec<String>> = vec![
            std::iter::once(self.axis.as_deref().unwrap_or("Workload")).chain(headings).map(String::from).collect(),
        ];
        for row in &self.rows {
            let cells = engines.iter().map(|engine| row.cost(engine).map_or_else(absent, |cost| self.cell(row, cost)));
            let ratios = self
                .ratios
                .iter()
                .map(|(_, ours, peers)| row.ratio(ours, peers).map_or_else(absent, |ratio| format!("{ratio:.2}×")));
            lines.push(std::iter::once(row.workload.clone()).chain(cells).chain(ratios).collect());
        }
        if self.rows.len() > 1 && !self.ratios.is_empty() {
            let means = self.ratios.iter().map(|(_, ours, peers)| {
                let logs: Vec<f64> = self.rows.iter().filter_map(|row| row.ratio(ours, peers)).map(f64::ln).collect();
                if logs.is_empty() {
                    absent()
                } else {
                    format!("{:.2}×", (logs.iter().sum::<f64>() / logs.len() as f64).exp())
                }
            });
            lines.push(
                std::iter::once("Geometric mean".into())
                    .chain(engines.iter().map(|_| String::new()))
                    .chain(means)
                    .collect(),
            );
        }

        let unit = match self.unit {
            Unit::Throughput => "MB/s",
            Unit::Milliseconds => "ms",
            Unit::Kilobytes => "kB",
        };
        writeln!(out, "### {} ({unit})\n", self.title)?;
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
        for (index, line) in lines.iter().enumerate() {
            write!(out, "| {:1$} |", line[0], width(0))?;
            (1..line.len()).try_for_each(|column| write!(out, " {:>1$} |", line[column], width(column)))?;
            if index == 0 {
                write!(out, "\n|{}|", "-".repeat(width(0) + 2))?;
                (1..line.len()).try_for_each(|column| write!(out, "{}:|", "-".repeat(width(column) + 1)))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
