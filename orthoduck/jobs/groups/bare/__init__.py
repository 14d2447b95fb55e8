"""Give genes to the assemblies of a folder that have no annotation, by lifts from their relatives."""
