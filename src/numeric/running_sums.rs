//! The least of the running sums of a list: of its first 0, 1, 2, … numbers.

pub struct LeastSum {
    pub sum: f64,
    /// How many numbers it takes. Of several lengths with the same sum, the middle one.
    pub length: usize,
}

pub fn least_running_sum(values: impl Iterator<Item = f64>) -> LeastSum {
    let mut sum = 0.0;
    let mut least = 0.0;
    let mut lengths = vec![0];
    for (length, value) in (1..).zip(values) {
        sum += value;
        if sum < least {
            least = sum;
            lengths.clear();
        }
        if sum == least {
            lengths.push(length);
        }
    }
    LeastSum { sum: least, length: lengths[lengths.len() / 2] }
}

/// What is known of a stretch of the list.
#[derive(Clone, Copy, Default)]
struct Node {
    total: f64,
    least_running_sum: f64,
}

impl Node {
    fn leaf(value: f64) -> Self {
        Self { total: value, least_running_sum: value.min(0.0) }
    }
}

/// Keeps the least running sum while the numbers change one at a time, each in logarithmic time.
pub struct RunningSums {
    /// A binary tree whose root is node 1. Node k has the children 2k and 2k + 1.
    nodes: Vec<Node>,
}

impl RunningSums {
    pub fn new(values: impl ExactSizeIterator<Item = f64>) -> Self {
        let leaves = values.len().next_power_of_two();
        let mut sums = Self { nodes: vec![Node::default(); 2 * leaves] };
        for (leaf, value) in sums.nodes[leaves..].iter_mut().zip(values) {
            *leaf = Node::leaf(value);
        }
        for node in (1..leaves).rev() {
            sums.join_children(node);
        }
        sums
    }

    /// The least running sum ends in the left half, or runs through all of that into the right.
    fn join_children(&mut self, node: usize) {
        let left = self.nodes[2 * node];
        let right = self.nodes[2 * node + 1];
        let into_right = left.total + right.least_running_sum;
        self.nodes[node] = Node {
            total: left.total + right.total,
            least_running_sum: if into_right < left.least_running_sum {
                into_right
            } else {
                left.least_running_sum
            },
        };
    }

    pub fn set(&mut self, position: usize, value: f64) {
        let mut node = self.nodes.len() / 2 + position;
        if self.nodes[node].total == value {
            return;
        }
        self.nodes[node] = Node::leaf(value);
        while node > 1 {
            node /= 2;
            self.join_children(node);
        }
    }

    pub fn least(&self) -> f64 {
        self.nodes[1].least_running_sum
    }
}
