# The design of specs/design-emax.yaml, computed with R's DoseFinding.
suppressMessages(library(DoseFinding))

doses <- c(0, 10, 25, 50, 100, 150)
model <- Mods(emax = c(0, 0.467, 25), doses = doses, fullMod = TRUE)
print(rndDesign(optDesign(model, 1, designCrit = "Dopt"), 300))
