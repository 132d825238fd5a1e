// Run by japicmp before it judges the differences. A generated record's all-arguments constructor
// follows its schema, so it changes with every optional field. Builders and accessors must stay.
jApiClasses
    .findAll { it.fullyQualifiedName.startsWith('io.freshspot.wire.avro.') }
    .findAll { type -> type.fields.any { it.name == 'SCHEMA$' } }
    .each { type -> type.constructors.removeIf { !it.parameters.isEmpty() } }
return jApiClasses
