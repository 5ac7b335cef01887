# From a table of sites to QC, DMRs, genes and figures: the part that methylation.mk and store.mk share.
# They give in SITES a command that writes the sites, in SITE_FILES what that reads, and in TRACE_DATA the file that
# the figures draw. The first steps of their own wait for $(OUT)/.checked.
SHEET = samples.csv
# The column of the sheet that gives the groups. By default it is `condition`, or else the first after the ids.
CONDITION =
# A column of numbers, such as age, to test for a trend in place of groups.
TRAIT =
# Comma-separated, as in age,sex.
COVARIATES =
# `find` finds regions with their own edges and q-values. `windows` tests windows, or the regions of REGIONS.
METHOD = windows
# A BED file to test in place of windows.
REGIONS =
WINDOW = 1000
# More flags for the test, such as --condition-order, --joint or --interaction.
TEST_FLAGS =
MAX_Q = 0.05
MIN_DIFFERENCE = 0.1
# A GFF3 or GTF, by default genes.gff3.gz if that exists. Without one, the hits get no genes.
GENES = $(wildcard genes.gff3.gz)

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

$(call require,$(SHEET) $(REGIONS) $(GENES))
$(if $(filter windows find,$(METHOD)),,$(error METHOD is windows or find, not $(METHOD)))
FINDS := $(filter find,$(METHOD))
$(if $(and $(FINDS),$(REGIONS)),$(error METHOD=find makes its own regions, so it cannot go with REGIONS))

SAMPLES := $(call samples_from,sheet-cut $(call quoted,$(SHEET)))
GROUPS := $(if $(TRAIT)$(IS_HELP),,$(or $(CONDITION),$(shell sheet-cut --list-columns $(SHEET) | \
  awk 'NR == 1 || tolower($$0) == "condition" { column = $$0 } END { print column }')))
SUM_FLAGS := $(if $(REGIONS),--regions $(REGIONS),-w $(WINDOW))
DESIGN := $(if $(TRAIT),,-s $(SHEET) -c $(call quoted,$(GROUPS)))
MODEL := $(or $(DESIGN),-s $(SHEET) --trait $(call quoted,$(TRAIT))) $(call flag,--covariates,$(COVARIATES)) $(TEST_FLAGS)
# A limit on the difference is dmr-find's to apply, since choosing afterwards would leave its q-values too low.
TEST := $(if $(FINDS),dmr-find --min-difference $(MIN_DIFFERENCE),dmr-test) $(MODEL)
# Only windows are joined: the regions of a file may overlap, and come in any order.
LIMITS := --max-qvalue $(MAX_Q) $(if $(FINDS),,--min-difference $(MIN_DIFFERENCE) $(if $(REGIONS),,--merge-gap 0))
WITH_GENES := $(GENES) $(call setting,genes,$(GENES))
HITS := $(OUT)/$(if $(GENES),dmr-genes.tsv,dmrs.bed)

RESULTS := $(addprefix $(OUT)/,qc.html dmrs.bed dmrs.xlsx dmrs.html top-dmr.svg $(if $(FINDS),,contrasts)) $(HITS)
all: $(RESULTS) $(OUT)/analysis.txt
$(OUT)/analysis.txt: $(RESULTS)
$(OUT)/.checksums: $(SHEET) $(REGIONS) $(GENES)

# The test is tried on a table that has the samples and no rows, so that a wrong design fails before any long step.
$(OUT)/.checked: $(SHEET) $(REGIONS) $(WITH_GENES) $(call setting,check,$(TEST) $(SUM_FLAGS) $(LIMITS))
	$(if $(CONDITION)$(TRAIT),,@echo $(call quoted,The groups are those of the column $(GROUPS); CONDITION names another.) >&2)
	@printf '##sitepipe=1\n##rows=sites\n#chrom\tstart\tend\tname\tsites\tstrand$(subst $() ,,$(foreach id,$(SAMPLES),\t$(id):mod\t$(id):valid))\n' > $@.tsv
	@$(TEST) $@.tsv $(if $(FINDS),,| bh-adjust) | dmr-filter $(LIMITS) > /dev/null
	$(if $(REGIONS),@site-filter $@.tsv --include-bed $(REGIONS) > /dev/null)
	$(if $(GENES),@gff-genes $(GENES) --biotypes all > $@.tsv)
	@rm $@.tsv && touch $@

$(OUT)/counts.tsv.gz: $(SITE_FILES) $(REGIONS) $(call setting,sum,$(SUM_FLAGS)) | $(OUT)/.checked
	$(SITES) | bed-window $(SUM_FLAGS) -o $@

$(OUT)/qc.tsv: $(SITE_FILES) | $(OUT)/.checked
	$(SITES) | sample-qc --multiqc $(OUT)/qc_mqc.tsv -o $@

$(OUT)/qc.html: $(OUT)/qc.tsv $(SHEET) $(call setting,design,$(GROUPS)$(TRAIT))
	plot-qc $< -s $(SHEET) --color-by $(call quoted,$(GROUPS)$(TRAIT)) -o $@

$(OUT)/tests.tsv.gz: $(if $(FINDS),$(SITE_FILES),$(OUT)/counts.tsv.gz) $(SHEET) $(call setting,model,$(TEST)) | $(OUT)/.checked
	$(if $(FINDS),$(SITES) | $(TEST),$(TEST) $< | bh-adjust) -o $@

$(OUT)/dmrs.html: $(OUT)/tests.tsv.gz $(WITH_GENES)
	$(if $(GENES),bed-annotate $< --gff3 $(GENES) --nearest,gzip -dc $<) | plot-dmr --sites <($(SITES)) -o $@

$(OUT)/dmrs.bed: $(OUT)/tests.tsv.gz $(call setting,limits,$(LIMITS))
	dmr-filter $< $(LIMITS) -o $@

$(OUT)/dmr-genes.tsv: $(OUT)/dmrs.bed $(WITH_GENES)
	bed-annotate $< --genes $(GENES) --nearest -o $@

$(OUT)/dmrs.xlsx: $(HITS) $(WITH_GENES)
	export-table $< -o $@

# The names of these files depend on the groups, so the target is their folder, which is also renamed into place.
$(OUT)/contrasts: $(OUT)/tests.tsv.gz $(TRACE_DATA) $(WITH_GENES)
	trap 'rm -rf $@.part' EXIT; rm -rf $@.part $@; mkdir $@.part; \
	export-dmr $< --output-dir $@.part $(if $(DESIGN),--sites $(TRACE_DATA) $(DESIGN)) $(call flag,--genes,$(GENES)); \
	mv $@.part $@

# Column 15 is the p-value. With no result at all, the report's own figure says so.
$(OUT)/top-dmr.svg: $(OUT)/tests.tsv.gz $(TRACE_DATA) $(WITH_GENES)
	top=$$(gzip -dc $< | awk -F '\t' '!/^#/ && $$15 != "NA" && (top == "" || $$15 < p) \
	  { p = $$15 + 0; top = $$4 " " $$1 ":" $$2 "-" $$3 } END { print top }'); \
	if [ -z "$$top" ]; then plot-dmr $< --figure manhattan -o $@; exit; fi; \
	plot-tracks $(TRACE_DATA) --codes "$${top%% *}" -r "$${top#* }" -p 5000 $(DESIGN) --dmrs $< $(call flag,--genes,$(GENES)) -o $@
