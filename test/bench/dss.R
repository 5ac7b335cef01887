# The test and the adjustment that DSS gives for the window sums in the current folder.
suppressPackageStartupMessages(library(DSS))
sheet <- read.csv("samples.csv")
sums <- lapply(sheet$sample_id, function(id) {
  table <- read.delim(paste0(id, ".sums"), header = FALSE, col.names = c("chr", "pos", "end", "X", "N"))
  table[table$N > 0, c("chr", "pos", "N", "X")]
})
fit <- DMLfit.multiFactor(makeBSseqData(sums, sheet$sample_id), sheet, ~condition)
write.table(DMLtest.multiFactor(fit, coef = 2), "dss.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
