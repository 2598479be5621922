//! A checked script: typed, with slots for variables, ids for commands and every default filled in.
//! Names remain only to be shown.

mod explain;
mod hints;
mod types;

use std::path::PathBuf;
use std::sync::Arc;

pub use explain::explain;
pub use hints::Setting;
pub use types::{Field, NamedType, SIMPLE_TYPES, Type};

use crate::data::Period;
use crate::source::diagnostics::Span;
use crate::source::operator::Operator;

#[derive(Debug, Clone, Default)]
pub struct Plan {
    pub statements: Vec<Statement>,
    /// Every function defined so far, the library's included.
    pub functions: Vec<Arc<Function>>,
    pub global_slots: usize,
    /// The scripts that were imported, which a run must not overwrite.
    pub imports: Vec<PathBuf>,
}

impl Plan {
    /// Gives the type of the value that the last statement shows or binds.
    pub fn last_type(&self) -> Type {
        match self.statements.last().map(|statement| &statement.kind) {
            Some(StatementKind::Show(value) | StatementKind::Bind(_, value)) => value.ty.clone(),
            _ => Type::Nothing,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Global(usize),
    /// Counted from the start of the running function's frame.
    Local(usize),
}

#[derive(Debug, Clone)]
pub struct Variable {
    pub slot: Slot,
    pub name: Arc<str>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Native(usize),
    Function(usize),
}

/// How a command is called.
#[derive(Debug, Clone)]
pub struct Signature {
    pub name: String,
    pub span: Span,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub target: Target,
}

#[derive(Debug, Clone)]
pub struct Parameter {
    pub name: Arc<str>,
    pub span: Span,
    pub ty: Type,
    /// Takes all the remaining subjects, as a list of `ty`.
    pub is_variadic: bool,
    pub default: Option<Expr>,
}

/// The parameters occupy the first slots.
#[derive(Debug)]
pub struct Function {
    pub signature: Arc<Signature>,
    pub slots: usize,
    pub body: Block,
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum StatementKind {
    Bind(Variable, Expr),
    Evaluate(Expr),
    Show(Expr),
    Assert { condition: Expr, message: Option<Expr> },
    Return(Option<Expr>),
    For { variable: Variable, source: Expr, body: Block },
}

#[derive(Debug, Clone, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub value: Option<Expr>,
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: Box<ExprKind>,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Int(i64),
    Number(f64),
    Bool(bool),
    Choice(Arc<str>),
    Period(Period),
    Text(Vec<TextPart>),
    Read(Variable),
    /// Also stores a fitted model, which may become the model in force.
    Keep(Variable, Expr),
    /// To this expression's type: Int to Number, a Range to a List, rows to a Matrix.
    Convert(Expr),
    List(Vec<Expr>),
    Comprehension {
        item: Expr,
        variable: Variable,
        source: Expr,
        filter: Option<Expr>,
    },
    Record(Vec<(Arc<str>, Expr)>),
    Range(Option<Expr>, Option<Expr>),
    Negate(Expr),
    Not(Expr),
    Binary(Operator, Expr, Expr),
    Field {
        target: Expr,
        position: usize,
        name: Arc<str>,
    },
    Index(Expr, Vec<Expr>),
    Call(Call),
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    Try {
        body: Block,
        otherwise: Block,
    },
    Replicate {
        count: Expr,
        body: Block,
    },
    /// Only in plans that were refused.
    Invalid,
}

#[derive(Debug, Clone)]
pub enum TextPart {
    Piece(Arc<str>),
    Hole(Expr, Format),
}

/// What follows `:` in `"{x:>8.3}"`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Format {
    pub aligns_left: Option<bool>,
    pub width: usize,
    pub decimals: Option<usize>,
    /// `e` or `%`.
    pub style: Option<char>,
}

#[derive(Debug, Clone)]
pub struct Call {
    pub signature: Arc<Signature>,
    /// With each one's position among the parameters, in the order of evaluation.
    pub arguments: Vec<(usize, Expr)>,
    /// The first argument has members, and the command runs on each.
    pub on_each_member: bool,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self { kind: Box::new(kind), ty, span }
    }

    pub fn invalid(span: Span) -> Self {
        Self::new(ExprKind::Invalid, Type::Unknown, span)
    }

    pub fn text(text: &str, span: Span) -> Self {
        Self::new(ExprKind::Text(vec![TextPart::Piece(text.into())]), Type::Text, span)
    }
}
