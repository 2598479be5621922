//! A script as it was written.

use crate::base::limits::EXPRESSION_HEIGHT;
use crate::source::diagnostics::Span;
use crate::source::operator::Operator;

#[derive(Debug, Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum StatementKind {
    /// Only the library's constants go without a value.
    Let {
        name: Name,
        annotation: Option<TypeExpr>,
        value: Option<Expr>,
    },
    Assign {
        name: Name,
        value: Expr,
    },
    /// `is_closed`: a `;` follows, so it is not the value of its block.
    Expr {
        value: Expr,
        is_closed: bool,
    },
    Print(Expr),
    Assert {
        condition: Expr,
        message: Option<Expr>,
    },
    Return(Option<Expr>),
    For {
        variable: Name,
        source: Expr,
        body: Block,
    },
    Function(Function),
    Type(TypeDeclaration),
    /// Another name for a type.
    Alias(Name, TypeExpr),
    Import(String),
    /// Unreadable. The name that it would have bound spares its uses further errors.
    Invalid(Option<Name>),
}

#[derive(Debug, Clone)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Function {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<TypeExpr>,
    /// A native has none.
    pub body: Option<Block>,
}

#[derive(Debug, Clone)]
pub struct Parameter {
    pub name: Name,
    pub is_variadic: bool,
    pub annotation: TypeExpr,
    pub default: Option<Expr>,
}

#[derive(Debug, Clone)]
pub struct TypeDeclaration {
    pub name: Name,
    pub parent: Option<Name>,
    /// The command that makes one from a series when no model is in force.
    pub fitted_by: Option<Name>,
    pub fields: Vec<(Name, TypeExpr)>,
}

#[derive(Debug, Clone)]
pub enum TypeExpr {
    Named(Name, Option<Box<TypeExpr>>),
    Record(Vec<(Name, TypeExpr)>),
    Union(Vec<TypeExpr>),
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: Box<ExprKind>,
    pub span: Span,
    height: u32,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Int(String),
    Number(String),
    Period(String),
    Bool(bool),
    Text(Vec<TextPart>),
    Name(String),
    Group(Expr),
    List(Vec<Expr>),
    Comprehension {
        item: Expr,
        variable: Name,
        source: Expr,
        filter: Option<Expr>,
    },
    Record(Vec<(Name, Expr)>),
    Range(Option<Expr>, Option<Expr>),
    Negate(Expr),
    Not(Expr),
    Binary(Operator, Expr, Expr),
    Field(Expr, Name),
    Index(Expr, Vec<Expr>),
    Call(Call),
    If {
        condition: Expr,
        then: Block,
        otherwise: Option<Block>,
    },
    Try {
        body: Block,
        otherwise: Block,
    },
    Replicate {
        count: Expr,
        body: Block,
    },
    /// An option after something that is not a call, which is mostly a forgotten `;`.
    StrayOption(Expr, Name),
    /// Stands for a tree past [`EXPRESSION_HEIGHT`], which no later walk could survive.
    TooDeep,
}

#[derive(Debug, Clone)]
pub enum TextPart {
    Piece(String),
    Hole { value: Expr, format: Option<Name> },
}

#[derive(Debug, Clone)]
pub struct Call {
    pub name: Name,
    pub subjects: Vec<Expr>,
    pub options: Vec<(Name, Expr)>,
}

/// A direct part of an expression or statement.
pub enum Child<'a> {
    Expr(&'a Expr),
    Block(&'a Block),
}

impl Child<'_> {
    fn height(&self) -> u32 {
        match self {
            Child::Expr(expr) => expr.height,
            Child::Block(block) => {
                let parts = block.statements.iter().flat_map(Statement::children);
                1 + parts.map(|part| part.height()).max().unwrap_or(0)
            }
        }
    }

    /// Adds every name that is assigned somewhere inside.
    pub fn collect_assigned(&self, names: &mut Vec<String>) {
        match self {
            Child::Expr(expr) => {
                expr.kind.children().iter().for_each(|c| c.collect_assigned(names))
            }
            Child::Block(block) => {
                for statement in &block.statements {
                    if let StatementKind::Assign { name, .. } = &statement.kind {
                        names.push(name.text.clone());
                    }
                    statement.children().iter().for_each(|c| c.collect_assigned(names));
                }
            }
        }
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        let height = 1 + kind.children().iter().map(Child::height).max().unwrap_or(0);
        let kind = if height > EXPRESSION_HEIGHT { ExprKind::TooDeep } else { kind };
        Self { kind: Box::new(kind), span, height }
    }

    /// The name, if this is nothing more.
    pub fn as_name(&self) -> Option<&str> {
        match &*self.kind {
            ExprKind::Name(name) => Some(name),
            ExprKind::Group(inner) => inner.as_name(),
            _ => None,
        }
    }
}

fn expressions<'a>(all: impl IntoIterator<Item = &'a Expr>) -> Vec<Child<'a>> {
    all.into_iter().map(Child::Expr).collect()
}

impl ExprKind {
    pub(super) fn children(&self) -> Vec<Child<'_>> {
        use ExprKind::*;
        match self {
            Int(_) | Number(_) | Period(_) | Bool(_) | Name(_) | TooDeep => Vec::new(),
            Text(parts) => expressions(parts.iter().filter_map(|part| match part {
                TextPart::Hole { value, .. } => Some(value),
                TextPart::Piece(_) => None,
            })),
            Group(inner) | Negate(inner) | Not(inner) | Field(inner, _) | StrayOption(inner, _) => {
                expressions([inner])
            }
            List(items) => expressions(items),
            Comprehension { item, source, filter, .. } => {
                expressions([item, source].into_iter().chain(filter))
            }
            Record(fields) => expressions(fields.iter().map(|(_, value)| value)),
            Range(first, last) => expressions(first.iter().chain(last)),
            Binary(_, left, right) => expressions([left, right]),
            Index(target, indices) => expressions(indices.iter().chain([target])),
            Call(call) => {
                expressions(call.subjects.iter().chain(call.options.iter().map(|o| &o.1)))
            }
            If { condition, then, otherwise } => {
                let blocks = otherwise.iter().chain([then]).map(Child::Block);
                blocks.chain([Child::Expr(condition)]).collect()
            }
            Try { body, otherwise } => vec![Child::Block(body), Child::Block(otherwise)],
            Replicate { count, body } => vec![Child::Expr(count), Child::Block(body)],
        }
    }
}

impl Statement {
    pub(super) fn children(&self) -> Vec<Child<'_>> {
        use StatementKind::*;
        match &self.kind {
            Let { value, .. } | Return(value) => expressions(value),
            Assign { value, .. } | Expr { value, .. } | Print(value) => expressions([value]),
            Assert { condition, message } => expressions(message.iter().chain([condition])),
            For { source, body, .. } => vec![Child::Expr(source), Child::Block(body)],
            Function(function) => function.body.iter().map(Child::Block).collect(),
            Type(_) | Alias(..) | Import(_) | Invalid(_) => Vec::new(),
        }
    }
}
