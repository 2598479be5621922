//! `cluster`.

use super::Source;
use super::model::intercepts_table;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{counted, some_of};
use crate::methods::multivariate::panels::{Clusters, PanelModel, cluster};
use crate::natives::Arguments;
use crate::natives::choices::Likeness;
use crate::numeric::summary::position_of_least;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, Point, numbered};
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, Value, fields};

struct Report {
    source: Source,
    clusters: Clusters,
    is_automatic: bool,
    by_shape: bool,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let model: &PanelModel = args.subject()?;
    let groups = args.optional_count("groups", 1..=limits::COMPARED_MEMBERS)?;
    let by_shape = match args.choice("by")? {
        Likeness::Shape => true,
        Likeness::Pattern => false,
    };
    Ok(Report {
        clusters: cluster(model, groups, by_shape)?,
        source: Source::of(model),
        is_automatic: groups.is_none(),
        by_shape,
    }
    .into())
}

impl Report {
    fn names(&self, members: &[usize]) -> Vec<String> {
        members.iter().map(|&k| self.source.names[k].clone()).collect()
    }

    /// Each member's group, from 0.
    fn membership(&self) -> Vec<usize> {
        let mut all = vec![0; self.source.names.len()];
        self.clusters
            .groups
            .iter()
            .enumerate()
            .for_each(|(group, members)| members.iter().for_each(|&k| all[k] = group));
        all
    }

    fn verdict(&self) -> String {
        let groups = counted(self.clusters.groups.len(), "group");
        // A member that is alone counts as zero in the silhouette, however far it is from the others.
        let accompanied: usize =
            self.clusters.groups.iter().map(Vec::len).filter(|&size| size > 1).sum();
        match self.clusters.silhouette * self.source.names.len() as f64 / accompanied as f64 {
            _ if accompanied == 0 => "Each member is a group of its own.".into(),
            _ if self.clusters.groups.len() == 1 => "All members are in one group.".into(),
            0.5.. => format!("The members fall into {groups}, which are well apart."),
            0.25.. => {
                format!("The members fall into {groups}, but loosely: some lie between them.")
            }
            _ => format!("The {groups} are hardly apart, so the members show no clear grouping."),
        }
    }

    fn tree(&self) -> Chart {
        let order = self.clusters.groups.concat();
        let count = self.clusters.groups.len();
        // For each branch, where it ends and the group that it lies in.
        let mut ends: Vec<(Point, Option<usize>)> =
            self.membership().into_iter().map(|group| ((0.0, 0.0), Some(group))).collect();
        order.iter().enumerate().for_each(|(row, &member)| ends[member].0.1 = -(row as f64));
        let mut lines = vec![Vec::new(); count + 1];
        for &(first, second, height) in &self.clusters.joins {
            let (a, one) = ends[first];
            let (b, other) = ends[second];
            let group = one.filter(|_| one == other);
            for (end, ink) in [(a, one), (b, other)] {
                lines[ink.unwrap_or(count)].extend([end, (height, end.1), (height, f64::NAN)]);
            }
            lines[group.unwrap_or(count)].extend([
                (height, a.1),
                (height, b.1),
                (height, f64::NAN),
            ]);
            ends.push(((height, a.1.midpoint(b.1)), group));
        }
        let chart = Chart::new(Axis::Numbers("distance at which branches join".into()))
            .with_rows(self.names(&order));
        (chart.draw(Mark::Line(lines.remove(count)), Ink::Muted)).draw_lines(
            (1..).zip(lines).map(|(n, line)| (format!("group {n}"), Mark::Line(line))).collect(),
        )
    }
}

impl Outcome for Report {
    fn type_name(&self) -> &'static str {
        "Clusters"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            groups: Value::list(self.clusters.groups.iter().map(|group| self.names(group))),
            membership: Value::list(self.membership().into_iter().map(|group| group + 1)),
            centres: self.clusters.centres(),
            heights: Value::list(self.clusters.joins.iter().map(|join| join.2)),
            silhouette: self.clusters.silhouette,
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let centres = self.clusters.centres();
        let calendar = self.source.calendar;
        let mut table = Table::new(["group", "size", "highest", "lowest", "members"]);
        for (number, (group, centre)) in
            (1..).zip(self.clusters.groups.iter().zip(centres.row_iter()))
        {
            let extreme = |sign: f64| {
                Cell::text(if centre.amax() > 0.0 {
                    calendar.season_name(position_of_least(centre.iter().map(|x| x * sign)))
                } else {
                    String::new()
                })
            };
            table.row(
                number,
                [
                    Cell::count(group.len()),
                    extreme(-1.0),
                    extreme(1.0),
                    Cell::Remark(some_of(self.names(group), 40)),
                ],
            );
        }
        let compared = if self.by_shape {
            "less their mean, over their root mean square"
        } else {
            "less their mean"
        };
        let mut report = (self.source.report("Groups of seasonal patterns"))
            .fact("Method", format!("Ward's, on the seasonal intercepts {compared}"))
            .fact(
                "Groups",
                format!(
                    "{}, {}; the silhouette is {}",
                    centres.nrows(),
                    if self.is_automatic { "for the best silhouette" } else { "as given" },
                    fixed(self.clusters.silhouette, 2)
                ),
            )
            .table(table);
        if calendar.frequency() <= 12 {
            let numbers: Vec<String> =
                (1..=centres.nrows()).map(|number| number.to_string()).collect();
            report = report.table(intercepts_table(
                "Each group's mean pattern",
                &numbers,
                calendar.season_names(),
                &centres,
            ));
        }
        report.conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        Summary::new("Clusters")
            .cell("groups", Cell::count(self.clusters.groups.len()))
            .cell("silhouette", Cell::ratio(self.clusters.silhouette))
    }

    fn figure(&self) -> Result<Figure> {
        let centres = self.clusters.centres();
        let lines = (1..).zip(centres.row_iter()).map(|(n, centre)| {
            (format!("group {n}"), Mark::Line(numbered(0, centre.iter().copied())))
        });
        let means = Chart::new(Axis::Categories(self.source.calendar.season_names()))
            .titled("Each group's mean pattern")
            .draw_lines(lines.collect());
        Ok(Figure {
            title: "Groups of seasonal patterns".into(),
            name: "clusters".into(),
            charts: vec![self.tree(), means],
        })
    }
}
