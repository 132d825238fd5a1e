// Run by japicmp before it judges the differences. A generated record's all-arguments constructor
// follows its schema, so it changes with every optional field. Builders and accessors must stay.
jApiClasses
    .findAll { it.fullyQualifiedName.startsWith('io.freshspot.wire.avro.') }
    .findAll { type -> type.fields.any { it.name == 'SCHEMA$' } }
    .each { type -> type.constructors.removeIf { !it.parameters.isEmpty() } }

// Java calls every member of an interface public, even where nobody outside the package can name it.
jApiClasses.removeIf { type ->
    def outer = type.oldClass.isPresent() ? type.oldClass.get().declaringClass : null
    outer != null && javassist.Modifier.isPackage(outer.modifiers)
}
return jApiClasses
