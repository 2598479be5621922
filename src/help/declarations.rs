//! The standard library's declarations as JSON, for bindings in other languages.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::comment;
use crate::check::Checker;
use crate::plan::{NamedType, Parameter, Signature, Type};
use crate::source::diagnostics::Span;

pub fn declarations(checker: &Checker) -> Json {
    let library = checker.library();
    let help = |span: Span| comment(checker, span).0.join("\n\n");
    let parameter = |parameter: &Parameter| {
        json!({
            "name": *parameter.name,
            "type": described(&parameter.ty),
            "default": parameter.default.as_ref().map(|default| checker.sources.text(default.span)),
            "is_variadic": parameter.is_variadic,
            "help": help(parameter.span),
        })
    };
    let form = |signature: &Arc<Signature>| {
        let parameters: Json = signature.parameters.iter().map(parameter).collect();
        json!({"parameters": parameters, "result": described(&signature.result)})
    };
    let mut commands: Vec<_> = library.commands.iter().collect();
    commands.sort_by_key(|(_, overloads)| overloads[0].span.start);
    let commands = commands.into_iter().map(|(name, overloads)| {
        let forms: Json = overloads.iter().map(form).collect();
        let example = comment(checker, overloads[0].span).1;
        json!({"name": name, "help": help(overloads[0].span), "example": example, "forms": forms})
    });
    let constants = library.constants.iter().map(|(name, constant)| {
        json!({"name": name, "help": help(constant.span), "type": described(&constant.result)})
    });
    let named_type = |named: &Arc<NamedType>| {
        let inherited = named.parent.as_ref().map_or(0, |parent| parent.fields.len());
        let fields = named.fields[inherited..].iter().map(|field| {
            json!({"name": *field.name, "help": help(field.span), "type": described(&field.ty)})
        });
        json!({
            "name": named.name,
            "help": help(named.span),
            "parent": named.parent.as_ref().map(|parent| &parent.name),
            "fitted_by": named.fitted_by,
            "fields": fields.collect::<Json>(),
        })
    };
    // In the order of their declaration, a parent comes before its children.
    let mut types: Vec<_> = library.types.values().collect();
    types.sort_by_key(|named| named.span.start);
    json!({
        "commands": commands.collect::<Json>(),
        "constants": constants.collect::<Json>(),
        "types": types.into_iter().map(named_type).collect::<Json>(),
    })
}

/// The alternatives of a type, each with its `kind`.
fn described(ty: &Type) -> Json {
    match ty {
        Type::Union(all) => {
            all.iter().flat_map(|one| described(one).as_array().cloned()).flatten().collect()
        }
        Type::List(item) => json!([{"kind": "List", "item": described(item)}]),
        Type::ByMember(item) => json!([{"kind": "ByMember", "item": described(item)}]),
        Type::Choice(word) => json!([{"kind": "Choice", "name": **word}]),
        Type::Named(named) => json!([{"kind": "Named", "name": named.name}]),
        Type::Record(fields) => {
            let fields =
                fields.iter().map(|(name, ty)| json!({"name": **name, "type": described(ty)}));
            json!([{"kind": "Record", "fields": fields.collect::<Json>()}])
        }
        simple => json!([{"kind": simple.to_string()}]),
    }
}
