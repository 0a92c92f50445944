//! Results, as Markdown.

use std::fmt;
use std::iter::once;

const ABSENT: &str = "–";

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
    pub failures: Vec<Failure>,
    /// Ratios for which the summary counts the rows that are below them.
    pub thresholds: &'static [f64],
    /// Lines to print below the table.
    pub notes: Vec<String>,
    /// How many rows to show. The summary is of all of them.
    most_rows: usize,
    summary: Summary,
}

/// A workload that one of our engines should run, and cannot. It keeps its row.
pub struct Failure {
    pub workload: String,
    pub engine: String,
    pub reason: String,
}

/// What stands below the columns of ratios.
#[derive(Clone, Copy)]
enum Summary {
    Nothing,
    Mean,
    /// A mean in which no ratio counts for more than this, and the lowest ratio.
    CappedMean(f64),
    /// The mean, the lowest ratio and the highest.
    Spread,
}

/// What the cells show.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// Costs are seconds, shown as megabytes a second.
    Throughput,
    /// Costs are seconds.
    Milliseconds,
    /// Costs are seconds.
    Microseconds,
    /// Costs are instructions.
    InstructionsPerByte,
    /// Costs are bytes.
    Kilobytes,
    /// Costs are bytes.
    Mebibytes,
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
        Table {
            title: title.into(),
            unit,
            ratios: Vec::new(),
            rows: Vec::new(),
            is_headline: false,
            axis: None,
            failures: Vec::new(),
            thresholds: &[],
            notes: Vec::new(),
            most_rows: usize::MAX,
            summary: Summary::Mean,
        }
    }

    pub fn headline(self) -> Table {
        Table { is_headline: true, ..self }
    }

    pub fn curves(self, axis: &str) -> Table {
        Table { axis: Some(axis.into()), ..self }
    }

    /// Counts no ratio for more than `cap` in a mean, and shows the lowest ratio too.
    pub fn capped(self, cap: f64) -> Table {
        Table { summary: Summary::CappedMean(cap), ..self }
    }

    /// Shows the lowest and the highest ratio below the mean.
    pub fn with_spread(self) -> Table {
        Table { summary: Summary::Spread, ..self }
    }

    /// Sorts the rows by their first ratio, and shows only the lowest `count`.
    pub fn worst(mut self, count: usize) -> Table {
        let (_, ours, peers) = &self.ratios[0];
        let ratio = |row: &Row| row.ratio(ours, peers).unwrap_or(0.0);
        self.rows.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        Table { most_rows: count, ..self }
    }

    pub fn shown_rows(&self) -> &[Row] {
        &self.rows[..self.rows.len().min(self.most_rows)]
    }

    /// For rows that measure different things.
    pub fn without_mean(self) -> Table {
        Table { summary: Summary::Nothing, ..self }
    }

    /// Adds a column of ratios, which is shown if some row has one.
    pub fn ratio(mut self, heading: &str, ours: &str, peers: &[&str]) -> Table {
        self.ratios.push((heading.into(), ours.into(), peers.iter().map(|&peer| peer.into()).collect()));
        self
    }

    /// Every engine, in order of first appearance, after one that has failed.
    pub fn engines(&self) -> Vec<&str> {
        let mut engines: Vec<&str> = self.failures.first().map(|failure| failure.engine.as_str()).into_iter().collect();
        for (engine, _) in self.rows.iter().flat_map(|row| &row.costs) {
            if !engines.contains(&engine.as_str()) {
                engines.push(engine.as_str());
            }
        }
        engines
    }

    /// The cells of the heading, of each row and of the summary.
    fn lines(&self) -> Vec<Vec<String>> {
        let engines = self.engines();
        let (headings, columns): (Vec<&str>, Vec<Vec<Option<f64>>>) = self
            .ratios
            .iter()
            .map(|(heading, ours, peers)| {
                (heading.as_str(), Vec::from_iter(self.rows.iter().map(|row| row.ratio(ours, peers))))
            })
            .filter(|(_, column)| column.iter().any(Option::is_some))
            .unzip();
        let corner = self.axis.as_deref().unwrap_or("Workload");
        let mut lines = vec![once(corner).chain(engines.iter().copied()).chain(headings).map(String::from).collect()];
        for (index, row) in self.shown_rows().iter().enumerate() {
            let cells = engines.iter().map(|engine| self.cell(row, engine));
            let ratios = columns.iter().map(|column| show_ratio(column[index]));
            lines.push(once(row.workload.clone()).chain(cells).chain(ratios).collect());
        }
        if self.rows.len() < 2 || columns.is_empty() {
            return lines;
        }

        let mut summarize = |mut label: String, figure: &dyn Fn(Vec<f64>) -> f64| {
            if !self.failures.is_empty() {
                label += &format!(", without {} failed", self.failures.len());
            }
            let figures = columns.iter().map(|column| figure(column.iter().flatten().copied().collect()));
            let blanks = engines.iter().map(|_| String::new());
            lines.push(once(label).chain(blanks).chain(figures.map(Some).map(show_ratio)).collect());
        };
        let mean = |ratios: Vec<f64>, cap: f64| {
            (ratios.iter().map(|ratio| ratio.min(cap).ln()).sum::<f64>() / ratios.len() as f64).exp()
        };
        match self.summary {
            Summary::Nothing => {}
            Summary::Mean => summarize("Geometric mean".into(), &|ratios| mean(ratios, f64::MAX)),
            Summary::Spread => {
                summarize("Geometric mean".into(), &|ratios| mean(ratios, f64::MAX));
                summarize("Lowest".into(), &|ratios| ratios.into_iter().fold(f64::MAX, f64::min));
                summarize("Highest".into(), &|ratios| ratios.into_iter().fold(0.0, f64::max));
            }
            Summary::CappedMean(cap) => {
                summarize(format!("Geometric mean, each at most {cap}×"), &|ratios| mean(ratios, cap));
                summarize("Lowest".into(), &|ratios| ratios.into_iter().fold(f64::MAX, f64::min));
            }
        }
        for &threshold in self.thresholds {
            let below = |column: &Vec<Option<f64>>| column.iter().flatten().filter(|&&ratio| ratio < threshold).count();
            let counts = columns.iter().map(|column| format!("{} of {}", below(column), column.len()));
            let blanks = engines.iter().map(|_| String::new());
            lines.push(once(format!("Under {threshold}×")).chain(blanks).chain(counts).collect());
        }
        lines
    }

    fn cell(&self, row: &Row, engine: &str) -> String {
        let Some(cost) = row.cost(engine) else {
            let failed =
                self.failures.iter().any(|failure| failure.workload == row.workload && failure.engine == engine);
            return if failed { "failed" } else { ABSENT }.into();
        };
        let value = match self.unit {
            Unit::Throughput => row.bytes as f64 / cost / 1e6,
            Unit::Milliseconds => cost * 1e3,
            Unit::Microseconds => cost * 1e6,
            Unit::InstructionsPerByte => cost / row.bytes as f64,
            Unit::Kilobytes => cost / 1e3,
            Unit::Mebibytes => cost / f64::from(1 << 20),
        };
        format!("{value:.*}", (2.0 - value.max(1e-4).log10().floor()).max(0.0) as usize)
    }
}

fn show_ratio(ratio: Option<f64>) -> String {
    match ratio {
        Some(ratio @ ..0.01) => format!("{ratio:.4}×"),
        Some(ratio) => format!("{ratio:.2}×"),
        None => ABSENT.into(),
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines = self.lines();
        let unit = match self.unit {
            Unit::Throughput => "MB/s",
            Unit::Milliseconds => "ms",
            Unit::Microseconds => "µs",
            Unit::InstructionsPerByte => "instructions a byte",
            Unit::Kilobytes => "kB",
            Unit::Mebibytes => "MiB",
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
        if !self.failures.is_empty() || !self.notes.is_empty() {
            writeln!(out)?;
        }
        self.notes.iter().try_for_each(|note| writeln!(out, "- {note}"))?;
        self.failures
            .iter()
            .try_for_each(|Failure { workload, engine, reason }| writeln!(out, "- {workload}: {engine} {reason}"))
    }
}
