session <- new.env()

study_schema <- function() {
  session$schema <- session$schema %||% ask_for_json("schema", getOption("dosegrain.server"))
  session$schema
}

# The JSON types that DoseGrain's schema allows at a path of a study; none where it does not know the path.
schema_types <- function(path) {
  unlist(lapply(schema_forms(path), `[[`, "type"))
}

# The keys that a mapping at a path of a study may have, where they are fixed.
schema_keys <- function(path) {
  unlist(lapply(schema_forms(path), function(form) names(form[["properties"]])))
}

schema_forms <- function(path) {
  # A value to try has the type of the key that it is for.
  within <- if (identical(path[1], "vary")) 1 else if (identical(path[1:2], c("optimize", "choose"))) 2
  if (!is.null(within) && length(path) > within + 1) {
    path <- c(strsplit(path[within + 1], ".", fixed = TRUE)[[1]], path[-seq_len(within + 2)])
  }

  forms <- alternatives(study_schema())
  for (step in path) {
    inner <- lapply(forms, function(form) {
      form[["properties"]][[step]] %||% form[["additionalProperties"]] %||% form[["items"]]
    })
    forms <- unlist(lapply(Filter(is.list, inner), alternatives), recursive = FALSE)
  }
  forms
}

# A schema, and every schema that it refers to or is made of.
alternatives <- function(schema) {
  referred <- if (!is.null(schema[["$ref"]])) study_schema()$definitions[basename(schema[["$ref"]])]
  parts <- c(referred, schema[["anyOf"]], schema[["oneOf"]], schema[["allOf"]], schema[names(schema) == "then"])
  c(list(schema), unlist(lapply(unname(parts), alternatives), recursive = FALSE))
}
