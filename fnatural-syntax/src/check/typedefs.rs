//! Declares types and gives constructors theirs.

use source_core::limits::with_stack;
use typing_core::{Declaration, Type};

use super::Checker;
use crate::resolve::TypeName;
use crate::syntax::tree::*;

impl Checker<'_> {
    /// A typedef mentions nothing that is inferred, so all of them, however local, can be declared up front.
    pub(super) fn declare_typedefs(&mut self) {
        for (id, typedef) in self.tree.typedefs.iter() {
            // Recovery from a syntax error leaves typedefs behind that are no part of the program.
            let Some(constructors) = self.resolution.constructors.get(id) else { continue };
            let declared = self.typing.types.declare(Declaration::named(self.tree.names.text(typedef.name.name)));
            self.declared.insert(id, declared);
            self.types().enter_level();
            let parameters: Vec<Type> = typedef.parameters.iter().map(|_| self.types().variable()).collect();
            let result = self.types().apply(declared, &parameters);
            let constructor_type = |variant: &Variant| {
                let fields = self.annotations(&variant.fields, &parameters);
                self.curried(&fields, result)
            };
            let types: Vec<Type> = typedef.variants.iter().map(constructor_type).collect();
            self.types().leave_level();
            constructors.iter().zip(types).for_each(|(&binding, ty)| self.generalise(binding, ty));
        }
    }

    fn annotations(&mut self, annotations: &[AnnotationId], parameters: &[Type]) -> Vec<Type> {
        annotations.iter().map(|&annotation| self.annotation(annotation, parameters)).collect()
    }

    fn annotation(&mut self, id: AnnotationId, parameters: &[Type]) -> Type {
        let &Annotation { ref kind, span } = &self.tree.annotations[id];
        let ty = with_stack(|| match *kind {
            AnnotationKind::Int => self.predefined.int,
            AnnotationKind::Char => self.predefined.char,
            AnnotationKind::Bool => self.predefined.bool,
            AnnotationKind::String => self.predefined.string,
            AnnotationKind::Nothing => self.predefined.nothing,
            AnnotationKind::List(element) => {
                let element = self.annotation(element, parameters);
                self.list_of(element)
            }
            AnnotationKind::Function(from, to) => {
                let [from, to] = [from, to].map(|side| self.annotation(side, parameters));
                self.curried(&[from], to)
            }
            AnnotationKind::Named(_, ref arguments) => match self.resolution.types.get(id) {
                Some(&TypeName::Parameter(index)) => parameters[index],
                Some(&TypeName::Declared(typedef)) => {
                    let arguments = self.annotations(arguments, parameters);
                    self.typing.types.apply(self.declared[typedef], &arguments)
                }
                None => Type::ERROR,
            },
        });
        self.types().located(ty, span)
    }
}
