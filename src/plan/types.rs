//! The types of the language, and which may stand for which.

use std::fmt;
use std::sync::Arc;

use crate::base::words::joined;
use crate::source::diagnostics::Span;

#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    /// Something already reported as wrong has this type. It fits everywhere, so one mistake gives
    /// one error.
    Unknown,
    /// What yields no value has this type: `return`, `fail`, the items of `[]`.
    Never,
    Nothing,
    Int,
    Number,
    Bool,
    Text,
    Period,
    Range,
    DateRange,
    Matrix,
    Series,
    Panel,
    Terms,
    List(Arc<Type>),
    /// One result for each member of a panel.
    ByMember(Arc<Type>),
    Record(Arc<[(Arc<str>, Type)]>),
    Named(Arc<NamedType>),
    /// A word such as `auto`.
    Choice(Arc<str>),
    Union(Arc<[Type]>),
    /// `T` in the declaration of a native.
    Variable,
}

#[derive(Debug)]
pub struct NamedType {
    pub name: String,
    pub span: Span,
    pub parent: Option<Arc<NamedType>>,
    /// The command that makes one from a series when no model is in force.
    pub fitted_by: Option<String>,
    /// The parent's come first, so a field has one position in a whole family.
    pub fields: Vec<Field>,
}

#[derive(Debug, Clone)]
pub struct Field {
    pub name: Arc<str>,
    pub ty: Type,
    pub span: Span,
}

impl PartialEq for NamedType {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span
    }
}

impl NamedType {
    /// Itself, its parent, and so on.
    pub fn lineage(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Self>> {
        std::iter::successors(Some(self), |named| named.parent.as_ref())
    }
}

pub const SIMPLE_TYPES: [(&str, Type); 13] = [
    ("Never", Type::Never),
    ("Nothing", Type::Nothing),
    ("Int", Type::Int),
    ("Number", Type::Number),
    ("Bool", Type::Bool),
    ("Text", Type::Text),
    ("Period", Type::Period),
    ("Range", Type::Range),
    ("DateRange", Type::DateRange),
    ("Matrix", Type::Matrix),
    ("Series", Type::Series),
    ("Panel", Type::Panel),
    ("Terms", Type::Terms),
];

impl Type {
    pub fn list(item: Type) -> Type {
        Type::List(Arc::new(item))
    }

    pub fn by_member(item: Type) -> Type {
        Type::ByMember(Arc::new(item))
    }

    pub fn alternatives(&self) -> &[Type] {
        match self {
            Type::Union(all) => all,
            single => std::slice::from_ref(single),
        }
    }

    pub fn choices(&self) -> impl Iterator<Item = &Arc<str>> {
        self.alternatives().iter().filter_map(|ty| match ty {
            Type::Choice(word) => Some(word),
            _ => None,
        })
    }

    /// What one member holds, or the type itself if it is not by member.
    pub fn per_member(&self) -> &Type {
        match self {
            Type::ByMember(item) => item,
            other => other,
        }
    }

    /// A model of one series or of several, which can be the one in force.
    pub fn is_fitted(&self) -> bool {
        ["Forecaster", "PanelModel", "SystemModel"].into_iter().any(|root| self.descends_from(root))
    }

    pub fn descends_from(&self, root: &str) -> bool {
        matches!(self, Type::Named(named) if named.lineage().any(|named| *named.name == *root))
    }

    /// Whether a value of type `given` may be used where this type is wanted.
    pub fn accepts(&self, given: &Type) -> bool {
        use Type::*;
        match (self, given) {
            (Unknown | Variable, _) | (_, Unknown | Never) | (Number, Int) => true,
            (_, Union(all)) => all.iter().all(|given| self.accepts(given)),
            (Union(all), _) => all.iter().any(|wanted| wanted.accepts(given)),
            (List(wanted), List(given)) | (ByMember(wanted), ByMember(given)) => {
                wanted.accepts(given)
            }
            (List(wanted), Range) => wanted.accepts(&Int),
            (Matrix, List(row)) => Type::list(Number).accepts(row),
            (Named(wanted), Named(given)) => given.lineage().any(|named| named == wanted),
            (Record(wanted), Record(given)) => {
                let is_given = |(name, wanted): &(Arc<str>, Type)| {
                    given.iter().any(|(other, given)| name == other && wanted.accepts(given))
                };
                wanted.len() == given.len() && wanted.iter().all(is_given)
            }
            _ => self == given,
        }
    }

    /// The narrowest type that accepts both.
    pub fn join(&self, other: &Type) -> Option<Type> {
        use Type::*;
        match (self, other) {
            (Unknown, _) | (_, Unknown) => Some(Unknown),
            _ if self.accepts(other) => Some(self.clone()),
            _ if other.accepts(self) => Some(other.clone()),
            (List(a), List(b)) => a.join(b).map(Type::list),
            (ByMember(a), ByMember(b)) => a.join(b).map(Type::by_member),
            (Named(a), _) => {
                a.lineage().map(|named| Named(named.clone())).find(|ty| ty.accepts(other))
            }
            (Record(a), Record(b)) if a.len() == b.len() => {
                let field = |(name, mine): &(Arc<str>, Type)| {
                    Some((name.clone(), mine.join(&b.iter().find(|field| field.0 == *name)?.1)?))
                };
                a.iter().map(field).collect::<Option<_>>().map(Record)
            }
            _ => None,
        }
    }

    /// What `for` takes out of it.
    pub fn item(&self) -> Option<Type> {
        match self {
            Type::List(item) => Some((**item).clone()),
            Type::Range => Some(Type::Int),
            Type::DateRange => Some(Type::Period),
            Type::Panel => Some(Type::Series),
            Type::Unknown => Some(Type::Unknown),
            _ => None,
        }
    }

    /// The names and types of what `.name` reads.
    pub fn fields(&self) -> Vec<(Arc<str>, Type)> {
        match self {
            Type::Record(fields) => fields.to_vec(),
            Type::Named(named) => {
                named.fields.iter().map(|f| (f.name.clone(), f.ty.clone())).collect()
            }
            Type::ByMember(item) => {
                item.fields().into_iter().map(|(name, ty)| (name, Type::by_member(ty))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// What `T` must be for this type to accept `given`.
    pub fn variable_for(&self, given: &Type) -> Option<Type> {
        match (self, given) {
            (Type::Variable, _) => Some(given.clone()),
            (Type::List(wanted), Type::List(_) | Type::Range) => {
                wanted.variable_for(&given.item()?)
            }
            (Type::ByMember(wanted), Type::ByMember(given)) => wanted.variable_for(given),
            _ => None,
        }
    }

    pub fn with_variable(&self, value: &Type) -> Type {
        match self {
            Type::Variable => value.clone(),
            Type::List(item) => Type::list(item.with_variable(value)),
            Type::ByMember(item) => Type::by_member(item.with_variable(value)),
            other => other.clone(),
        }
    }

    pub fn size(&self) -> usize {
        1 + match self {
            Type::List(item) | Type::ByMember(item) => item.size(),
            Type::Record(fields) => fields.iter().map(|(_, ty)| ty.size()).sum(),
            Type::Union(all) => all.iter().map(Type::size).sum(),
            _ => 0,
        }
    }

    /// "a Series", "an Int", "`aic` or `bic`".
    pub fn with_article(&self) -> String {
        let one = |ty: &Type| match (ty, ty.to_string()) {
            (Type::Choice(word), _) => format!("`{word}`"),
            (Type::Nothing, _) => "no value".to_string(),
            (Type::Text | Type::Terms, name) => name,
            (Type::Record(_), name) => format!("a record {name}"),
            (_, name) if name.starts_with(['A', 'E', 'I', 'O']) => format!("an {name}"),
            (_, name) => format!("a {name}"),
        };
        crate::base::words::listed(self.alternatives().iter().map(one), "or")
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::List(item) => write!(f, "List<{item}>"),
            Type::ByMember(item) => write!(f, "ByMember<{item}>"),
            Type::Record(fields) => {
                write!(
                    f,
                    "{{{}}}",
                    joined(fields.iter().map(|(name, ty)| format!("{name}: {ty}")), ", ")
                )
            }
            Type::Named(named) => f.write_str(&named.name),
            Type::Choice(word) => f.write_str(word),
            Type::Union(all) => f.write_str(&joined(all.iter(), " | ")),
            Type::Variable => f.write_str("T"),
            simple => f.write_str(
                SIMPLE_TYPES.iter().find(|(_, ty)| ty == simple).map_or("?", |known| known.0),
            ),
        }
    }
}
