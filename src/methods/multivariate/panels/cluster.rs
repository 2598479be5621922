//! Groups the members of a panel by their seasonal patterns, with Ward's method.

use kodama::{Method, linkage};

use super::PanelModel;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::numeric::Matrix;
use crate::numeric::summary::position_of_least;

const MOST_AUTOMATIC_GROUPS: usize = 8;

#[derive(Debug, Clone)]
pub struct Clusters {
    /// A column for each member.
    pub patterns: Matrix,
    /// The two branches that each step joins, and the height at which it does. A branch is a
    /// member's number or, counted on from those, a step's.
    pub joins: Vec<(usize, usize, f64)>,
    /// The members of each group, in the order of the tree.
    pub groups: Vec<Vec<usize>>,
    /// From −1 to 1: how much nearer members are to their own group than to the next (Rousseeuw 1987).
    pub silhouette: f64,
}

/// Without a number of `groups`, takes the one with the best silhouette. With `by_shape`, each
/// pattern is first divided by its root mean square.
pub fn cluster(model: &PanelModel, groups: Option<usize>, by_shape: bool) -> Result<Clusters> {
    let count = model.members.len();
    let seasons = model.members[0].series.frequency();
    if count > limits::COMPARED_MEMBERS {
        bail!(
            "{} members are past the limit of {} for clustering",
            grouped(count),
            grouped(limits::COMPARED_MEMBERS)
        );
    }
    if let Some(groups) = groups.filter(|&groups| groups > count) {
        bail!("{count} members cannot make {groups} groups");
    }
    let mut patterns = Matrix::from_iterator(
        seasons,
        count,
        model.members.iter().flat_map(|member| member.pattern()),
    );
    if patterns.amax() == 0.0 {
        bail!(
            "no member has seasonal intercepts, since unit roots were found at every frequency";
            [
                Advice::plain(
                    "fit `panel_individual` or `panel_common` with `restrict false` to group the \
                     members anyway",
                ),
            ]
        );
    }
    for mut pattern in patterns.column_iter_mut().filter(|pattern| by_shape && pattern.amax() > 0.0)
    {
        pattern *= (seasons as f64).sqrt() / pattern.norm();
    }
    let distances = Matrix::from_fn(count, count, |i, j| {
        patterns.column(i).metric_distance(&patterns.column(j))
    });
    let mut condensed: Vec<f64> = (0..count)
        .flat_map(|i| (i + 1..count).map(move |j| (j, i)))
        .map(|at| distances[at])
        .collect();
    let tree = linkage(&mut condensed, count, Method::Ward);
    let joins = tree
        .steps()
        .iter()
        .map(|step| (step.cluster1, step.cluster2, step.dissimilarity))
        .collect();
    let mut clusters = Clusters { patterns, joins, groups: Vec::new(), silhouette: 0.0 };
    let candidates =
        groups.map_or(2..=(count - 1).clamp(2, MOST_AUTOMATIC_GROUPS), |given| given..=given);
    let mut cuts: Vec<_> = candidates
        .map(|groups| clusters.cut(groups))
        .map(|cut| (silhouette(&cut, &distances), cut))
        .collect();
    (clusters.silhouette, clusters.groups) =
        cuts.swap_remove(position_of_least(cuts.iter().map(|(width, _)| -width)));
    Ok(clusters)
}

impl Clusters {
    /// The members under each branch that is left when the last joins are undone.
    fn cut(&self, groups: usize) -> Vec<Vec<usize>> {
        let count = self.patterns.ncols();
        let mut cut = Vec::<Vec<usize>>::new();
        let mut open = vec![(2 * count - 2, true)];
        while let Some((branch, is_on_top)) = open.pop() {
            let is_undone = branch > 2 * count - 1 - groups;
            if is_on_top && !is_undone {
                cut.push(Vec::new());
            }
            match (branch.checked_sub(count), cut.last_mut()) {
                (Some(step), _) => {
                    open.extend([(self.joins[step].1, is_undone), (self.joins[step].0, is_undone)])
                }
                (None, group) => group.into_iter().for_each(|group| group.push(branch)),
            }
        }
        cut
    }

    /// The mean pattern of each group, as its rows.
    pub fn centres(&self) -> Matrix {
        let mean = |group: &[usize], season| {
            group.iter().map(|&k| self.patterns[(season, k)]).sum::<f64>() / group.len() as f64
        };
        Matrix::from_fn(self.groups.len(), self.patterns.nrows(), |group, season| {
            mean(&self.groups[group], season)
        })
    }
}

fn silhouette(groups: &[Vec<usize>], distances: &Matrix) -> f64 {
    let width = |home: usize, member: usize| {
        let mean = |group: usize| {
            groups[group].iter().map(|&other| distances[(other, member)]).sum::<f64>()
                / (groups[group].len() - usize::from(group == home)) as f64
        };
        let inside = mean(home);
        let next = (0..groups.len())
            .filter(|&group| group != home)
            .map(mean)
            .fold(f64::INFINITY, f64::min);
        // A member that is alone, or has no other group to join, counts as zero.
        Some((next - inside) / next.max(inside)).filter(|width| width.is_finite()).unwrap_or(0.0)
    };
    let widths = groups
        .iter()
        .enumerate()
        .flat_map(|(home, group)| group.iter().map(move |&member| (home, member)));
    widths.map(|(home, member)| width(home, member)).sum::<f64>() / distances.nrows() as f64
}
