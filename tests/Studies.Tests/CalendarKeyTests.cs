using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

public sealed class CalendarKeyTests
{
    [Fact]
    public void A_calendar_reaches_the_workers_as_it_was_written()
    {
        Study study = Sample.With("accrual: {rate: [{from: 0, rate: 2}, {from: 6, rate: 9}], followUp: 4, pause: yes}");

        string json = study.ScenarioAt(0).Json;

        Accrual accrual = ScenarioJson.Read(json).Accrual!;
        Assert.Contains("\"pause\":true", json, StringComparison.Ordinal);
        Assert.Equal([new(0, 2), new(6, 9)], accrual.Rates);
        Assert.Equal((4, true), (accrual.FollowUp, accrual.Pause));
    }

    [Fact]
    public void A_sweep_can_turn_the_pause_on_and_off()
    {
        Study study = Sample.With("accrual: {rate: 2}", "vary: {accrual.pause: [false, true]}");

        Assert.Equal([false, true], Enumerable.Range(0, 2).Select(i => study.ScenarioAt(i).Scenario.Accrual!.Pause));
    }

    [Fact]
    public void Dropout_follows_the_levels_in_the_order_that_the_study_lists_them()
    {
        Study study =
            Sample.With("doses: {levels: [150, 0, 25]}\npatients: 60\nsimulation: {dropout: [0.3, 0.1, 0.2]}");

        Assert.Equal([0.1, 0.2, 0.3], study.ScenarioAt(0).Scenario.Simulation!.DropoutByDose);
    }

    [Theory]
    [InlineData("accrual: {followUp: 3}", "accrual.rate")]
    [InlineData("accrual: {rate: 0}", "accrual.rate")]
    [InlineData("accrual: {rate: []}", "accrual.rate")]
    [InlineData("accrual: {rate: [{from: 1, rate: 2}]}", "accrual.rate.0.from")]
    [InlineData("accrual: {rate: [{from: 0, rate: 2}, {from: 0, rate: 3}]}", "accrual.rate.1.from")]
    [InlineData("accrual: {rate: [{from: 0, rate: 2}, {from: 5, rate: 0}]}", "accrual.rate.1.rate")]
    [InlineData("accrual: {rate: 2, followUp: -1}", "accrual.followUp")]
    [InlineData("accrual: {rate: 2, pause: 3}", "accrual.pause")]
    [InlineData("patients: 60\nsimulation: {dropout: [0.1, 0.2]}", "simulation.dropout")]
    [InlineData("doses: {levels: [0, 5, 9]}\npatients: 60\nsimulation: {dropout: [0.1, 0.2]}", "simulation.dropout")]
    [InlineData("doses: {levels: [0, 5, 9]}\npatients: 60\nsimulation: {dropout: [0, 0, 1]}", "simulation.dropout")]
    [InlineData("stages: [{share: 0.5}, {repeat: 0}]", "stages.1.repeat")]
    [InlineData("stages: [{share: 0.1, repeat: 3}, {share: 0.3, repeat: 3}]", "stages.1.share")]
    [InlineData("stages: [{repeat: 3}, {}]", "stages.0")]
    [InlineData("stages: [{patients: 5, repeat: 60}, {patients: 5, repeat: 60}]", "stages")]
    public void A_fault_names_its_key(string change, string key) => Assert.Equal(key, Sample.Fault(change).Key);
}
