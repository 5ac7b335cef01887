# The regions that DSS calls, with smoothing, in the site table part.tsv of the current folder.
suppressPackageStartupMessages(library(DSS))
sheet <- read.csv("samples.csv")
lines <- grep("^##", readLines("part.tsv"), value = TRUE, invert = TRUE)
sites <- read.delim(text = sub("^#", "", lines), check.names = FALSE)
samples <- lapply(sheet$sample_id, function(id) {
  counts <- data.frame(chr = sites$chrom, pos = sites$end, N = sites[[paste0(id, ":valid")]], X = sites[[paste0(id, ":mod")]])
  counts[counts$N > 0, ]
})
groups <- split(sheet$sample_id, sheet$condition)
tests <- DMLtest(makeBSseqData(samples, sheet$sample_id), groups[[1]], groups[[2]], smoothing = TRUE, ncores = 2)
write.table(callDMR(tests), "dss-regions.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
