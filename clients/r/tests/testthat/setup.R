withr::local_envvar(
  DOSEGRAIN_STORE = tempfile("store"), DOSEGRAIN_TOKEN = "a-token-for-the-tests-of-this-package",
  .local_envir = teardown_env()
)
withr::local_options(dosegrain.server = NULL, dosegrain.token = NULL, .local_envir = teardown_env())
