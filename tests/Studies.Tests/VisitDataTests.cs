using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

/// <summary>Files with visits, as ADaM and spreadsheets have them, give the patients of the clean file.</summary>
public sealed class VisitDataTests
{
    private const string Visits = "visits: {times: [4, 12], baseline: true}";

    private const string Clean = """
        USUBJID,dose,AVISIT,BASE,response
        A,0,Week 4,10,1
        A,0,Week 12,10,2
        B,10,Week 4,11,3
        C,10,Week 12,12,4
        D,30,Week 4,13,
        """;

    private const string Patients = "0: 10 > 1 2; 10: 11 > 3 NaN; 10: 12 > NaN 4; 30: 13 > NaN NaN";

    [Fact]
    public void Each_patient_gets_a_baseline_and_an_outcome_for_each_visit()
    {
        DataFile file = new Remedies(Clean, Visits).Read();

        Assert.Equal(Patients, Describe(file.Data));
        Assert.Equal((DataLayout.Visits, 4, 2), (file.Reading!.Layout, file.Enrolled, file.Pending));
        Assert.Equal(
            "Data row 6: No outcome at any visit (patient 'D'): counted as enrolled, and left out of the analysis.",
            Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("4", "12")]
    [InlineData("4.0", "12")]
    [InlineData("W4", "WK12")]
    [InlineData("WEEK 04", "Week_12")]
    [InlineData("4 weeks", "12 weeks")]
    [InlineData("Week-4", "Week-12")]
    [InlineData("Visit 2 (Week 4)", "Visit 4 (Week 12)")]
    [InlineData("Week 4 (Day 29)", "End of treatment (Week 12)")]
    [InlineData("Visit 4", "VIS12")]
    public void A_visit_is_its_time_or_a_label_that_holds_it(string first, string last) =>
        Assert.Equal(Patients, Describe(Read(Clean.Replace("Week 4", first).Replace("Week 12", last))));

    [Theory]
    [InlineData("")]
    [InlineData("--visit-column AVISITN")]
    public void Rows_of_an_adam_data_set_that_are_no_scheduled_observation_give_no_outcome(string options)
    {
        const string adam = """
            USUBJID,dose,AVISIT,AVISITN,VISIT,DTYPE,ABLFL,BASE,response
            B,10,Week 12,12,Week 4,LOCF,,11,3
            A,,Screening,-1,Screening,,,,
            A,0,Day 1,1,Day 1,,Y,10,0
            A,0,Week 12,12,Week 12,,,10,2
            A,0,End of Treatment,99,Week 12,,,10,2
            A,0,Week 4,4,Unscheduled 1.01,,,10,1
            B,10,Week 4,4,Week 4,,,11,3
            B,10,,,Unscheduled 4.01,,,11,7
            C,,Week 12,12,Week 12,,,12,4
            C,10,Baseline,0,Day 1,,Y,12,
            D,30,Baseline,0,Day 1,,Y,13,0
            E,,Screening,-1,Screening,,,9,
            """;

        DataFile file = new Remedies(adam, Visits).Read(options);

        Assert.Equal(Patients, Describe(file.Data));
        Assert.Equal(
            [
                "Data row 3: Skipped, with neither a dose nor an outcome.",
                "Data row 2: Left out: the outcome is imputed",
                "Data rows 6, 9: Left out: the visit is unscheduled",
                "Data row 13: Skipped: the patient has neither a dose nor an outcome after the baseline.",
                "Data row 12: No outcome at any visit (patient 'D'): counted as enrolled",
            ],
            file.Warnings.Select(warning => warning.Split(", by")[0].Split(", or")[0].Split(", and")[0]));
    }

    [Fact]
    public void An_outcome_that_was_derived_in_another_way_is_used_with_a_warning()
    {
        var file = new Remedies("id,dose,visit,BASE,response,DTYPE\nA,0,4,10,1,AVERAGE\nA,0,12,10,2,", Visits);

        Assert.Equal("0: 10 > 1 2", Describe(file.Read().Data));
        Assert.Equal("0: 10 > NaN 2", Describe(file.Read(Remedies.Suggested(file.Warning(), "where")).Data));
    }

    [Fact]
    public void The_baseline_may_be_a_row_of_its_own()
    {
        const string text = """
            id,dose,week,response
            A,0,0,10
            A,0,4,1
            A,0,12,2
            B,10,0,11
            B,10,4,3
            C,10,12,4
            C,10,0,12
            D,30,0,13
            """;

        Assert.Equal(Patients, Describe(Read(text)));
    }

    [Theory]
    [InlineData("Baseline,Week 4,Week 12", "")]
    [InlineData("y0,y4,y12", "")]
    [InlineData("BASE,CHG (Week 4),CHG (Week 12)", "")]
    [InlineData("pre,early,late", "--baseline-column pre --response-column early --response-column late")]
    public void A_file_may_have_a_column_for_each_visit(string header, string options) => Assert.Equal(
        Patients, Describe(Read($"dose,{header}\n0,10,1,2\n10,11,3,\n10,12,NA,4\n30,13,,", options)));

    [Fact]
    public void A_workbook_may_merge_a_patients_cells_over_their_visits()
    {
        byte[] workbook = WorkbookTests.Workbook(sheet =>
        {
            sheet.Clear();
            sheet.FirstCell().InsertData(Clean.Split('\n').Select(line => line.Split(',')));
            Array.ForEach(["A2:A3", "B2:B3", "D2:D3"], cells => sheet.Range(cells).Merge());
        });
        Study study = Sample.With(Remedies.Levels, Visits);

        Assert.Equal(Patients, Describe(DataFile.Parse(workbook, "data.xlsx", study).Data));
    }

    [Fact]
    public void One_visit_with_a_baseline_needs_no_column_of_visits_and_no_ids()
    {
        var file = new Remedies("dose,baseline,response\n0,10,2\n10,,3\n10,12,4", "visits: {times: 12, baseline: yes}");

        Assert.Equal("0: 10 > 2; 10:  > 3; 10: 12 > 4", Describe(file.Read().Data));
        Assert.StartsWith("Data row 3: No baseline", file.Warning(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A,0,Week 12,10,5", 7, "two rows for the visit at 12: this one and row 3")]
    [InlineData("B,10,Week 8,11,5", 7, "The study has no visit 'Week 8'")]
    [InlineData("B,10,Midway,11,5", 7, "The study has no visit 'Midway'")]
    [InlineData("B,10,Week 12,11.5,5", 7, "baseline of the patient 'B' varies: it is '11.5' here, and '11' in row 4")]
    [InlineData("B,30,Week 12,11,5", 7, "The arm of the patient 'B' varies")]
    [InlineData("B,10,Day 12,11,5", 7, "different units of time")]
    [InlineData("B,10,Follow-up Week 12,11,5", 7, "may be different visits")]
    [InlineData(",10,Week 12,11,5", 7, "no patient's ID")]
    public void A_row_that_contradicts_the_others_or_the_study_is_named(string row, int number, string problem)
    {
        DataFileException fault = Assert.Throws<DataFileException>(() => Read($"{Clean}\n{row}"));

        Assert.Equal(number, fault.Row);
        Assert.Contains(problem, fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("USUBJID,dose,AVISIT,BASE,response", "B,10,Week 8,11,5")]
    [InlineData("USUBJID,dose,AVISIT,BASE,response,ANL01FL", "A,0,Week 12,10,5,")]
    [InlineData("USUBJID,dose,AVISIT,BASE,response,PARAMCD", "A,0,Week 12,70,5,X")]
    public void The_suggested_filter_gives_the_clean_files_patients(string header, string row)
    {
        string flag = header.EndsWith("response", StringComparison.Ordinal) ? "" : ",Y";
        string[] rows = [.. Clean.Split('\n').Skip(1).Select(line => line + flag)];
        var file = new Remedies(string.Join('\n', [header, .. rows, row]), Visits);

        Assert.Equal(Patients, Describe(file.Read(Remedies.Suggested(file.Refusal(), "where")).Data));
    }

    [Theory]
    [InlineData("USUBJID,dose,BASE,response\nA,0,1,2", "--visit-column")]
    [InlineData("dose,visit,BASE,response\n0,4,1,2\n0,12,1,2", "--subject-column")]
    [InlineData("id,dose,visit,BASE,response\n1,0,4,1,2\n2,0,12,1,2", "only to number the rows")]
    [InlineData("id,dose,visit,response\nA,0,Baseline,0\nA,0,12,2", "--baseline-column")]
    [InlineData("id,dose,visit,BASE,response\nA,0,4,1,2\nA,0,End of treatment,1,2", "at the last visit")]
    [InlineData("id,dose,visit,wk,BASE,response\nA,0,4,12,1,2\nA,0,12,4,1,2", "they disagree")]
    [InlineData("dose,BASE,AVAL4,AVAL12,CHG4,CHG12\n0,1,2,3,1,2", "--response-column AVAL4 --response-column AVAL12")]
    [InlineData("dose,BASE,y4,y8,y12\n0,1,2,3,1", "a visit that the study lacks")]
    [InlineData("dose,n,mean,sd\n0,10,1,1\n10,10,2,1", "The study has visits")]
    public void A_file_that_leaves_the_visits_open_is_refused_with_the_remedy(string text, string remedy) =>
        Assert.Contains(remedy, new Remedies(text, Visits).Refusal(), StringComparison.Ordinal);

    [Fact]
    public void Covariates_and_stages_belong_to_the_patient()
    {
        const string text = """
            USUBJID,dose,visit,BASE,response,sex,part
            A,0,4,10,1,F,1
            A,0,12,10,2,,1
            B,10,12,11,3,M,2
            C,10,4,12,,,2
            """;
        string[] keys = [Visits, "fit: {covariates: sex}", "data: {stage: part}"];
        string Refusal(string row) => new Remedies($"{text}\n{row}", keys).Refusal();

        TrialData data = new Remedies(text, keys).Read().Data;

        Assert.Equal([1, 2], data.Stages!.Select(stage => stage.Visits!.Count));
        Assert.Equal(["F", "M", null], data.Visits!.Select(patient => patient.Covariates.SingleOrDefault().Level));
        Assert.Contains("The covariate of the patient 'B' varies", Refusal("B,10,4,11,3,F,2"));
        Assert.Contains("The stage of the patient 'B' varies", Refusal("B,10,4,11,3,M,1"));
        Assert.Contains("The covariate is missing", Refusal("C,10,12,12,3,,2"));
    }

    [Fact]
    public void A_study_without_visits_points_to_the_key()
    {
        var file = new Remedies(Clean);

        Assert.Contains("visits: {times:", file.Refusal(), StringComparison.Ordinal);
        InputException fault = Assert.Throws<InputException>(() => file.Read("--visit-column AVISIT"));
        Assert.Contains("visits: {times:", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Imputed_non_responders_keep_their_covariates_and_are_not_said_to_be_left_out()
    {
        var file = new Remedies(
            "dose,response,age\n0,1,30\n0,,40\n10,1,50\n10,,60",
            "response: {type: binary}",
            "fit: {missing: nonResponder, covariates: age}");

        Assert.Equal(
            [(1, 30), (double.NaN, 40), (1, 50), (double.NaN, 60)],
            file.Read().Data.Rows!.Select(row => (row.Outcome, row.Covariates[0].Number)));
        Assert.Equal("Data rows 3, 5: No outcome: counted as a non-responder.", file.Warning());
    }

    [Fact]
    public void A_residual_sd_goes_only_with_estimates()
    {
        Assert.Contains("is for estimates", new Remedies("dose,response\n0,1").Refusal("--residual-sd 2"));
        Assert.Throws<InputException>(() => new Remedies("dose,estimate,se\n0,1,1").Read("--residual-sd 0"));
    }

    private static TrialData Read(string text, string options = "") => new Remedies(text, Visits).Read(options).Data;

    private static string Describe(TrialData data) => string.Join("; ", data.Visits!.Select(patient =>
        FormattableString.Invariant($"{patient.Dose}: {patient.Baseline} > {string.Join(' ', patient.Outcomes)}")));
}
