namespace DoseGrain.Statistics;

/// <summary>Puts the analysis of a real trial's visits into the records of a result.</summary>
internal static class VisitReport
{
    /// <returns>The result with what the mixed model adds to it; as it is for data without visits.</returns>
    public static FitResult AddTo(FitResult result, Scenario scenario, AnalysedData data)
    {
        if (data.Analysis is not RepeatedMeasuresAnalysis analysis)
        {
            return result;
        }

        VisitFit? fit = data.Estimates.Visits;
        int[] visits = [.. Enumerable.Range(0, scenario.Visits!.Times.Count)];
        double Covariance(int one, int other) => fit?.Covariance(one, other) ?? double.NaN;
        double[] sds = [.. visits.Select(visit => Math.Sqrt(Covariance(visit, visit)))];
        VisitPattern[] patterns = Patterns(scenario, data.Groups.Visits!);
        int analysed = patterns.Where(one => analysis.UsesEarlyVisits ? one.Seen.Contains(true) : one.Seen[^1])
            .Sum(pattern => pattern.Patients);
        double gain = fit is not null && analysis.UsesEarlyVisits ? analysis.InformationGain(data) : double.NaN;
        return result with
        {
            Patients = analysed,
            Sd = fit is null ? null : [sds[^1]],
            Covariates =
                fit is IteratedFit { Design.Data.Covariates.Length: > 0 } own ? [.. Effects(scenario, own)] : null,
            Visits = new VisitResult
            {
                Analysis = scenario.Fit.Analysis,
                Covariance = analysis.UsesEarlyVisits && fit is not null ? fit.Structure : scenario.Fit.Covariance[0],
                Times = scenario.Visits.Times,
                Enrolled = data.Groups.Visits!.Count,
                Analysed = analysed,
                Completers = data.Groups.Patients,
                Sd = sds,
                Correlation =
                    [.. visits.Select(i => visits.Select(k => Covariance(i, k) / (sds[i] * sds[k])).ToArray())],
                InformationGain = double.IsNaN(gain) ? null : Math.Round(gain, 12) + 0.0,
                Means = [.. visits.Where(v => !double.IsNaN(sds[v])).SelectMany(v => Means(scenario, data, fit!, v))],
                Patterns = patterns,
            },
        };
    }

    /// <summary>Arms' keys in the order of the study's arms, or else of the doses.</summary>
    private static IEnumerable<double> InOrder(Scenario scenario, double[] keys) =>
        scenario.Layout?.Keys.Intersect(keys) ?? keys.Distinct().Order();

    private static IEnumerable<VisitMean> Means(Scenario scenario, AnalysedData data, VisitFit fit, int visit)
    {
        (double Key, int Patients)[] arms =
        [
            .. data.Groups.Enrolled.Doses.ToArray().Select((key, arm) => (key, patients: fit.Patients(visit, arm)))
                .Where(arm => arm.patients > 0),
        ];
        (double[] means, double[] covariance) = (new double[arms.Length], new double[arms.Length * arms.Length]);
        _ = fit.Estimate(visit, means, covariance);
        Estimate Combined(int arm, double control)
        {
            double[] weights = [.. arms.Select((_, i) => (i == arm ? 1 : 0) + (i == 0 ? control : 0))];
            double variance =
                covariance.Select((entry, at) => entry * weights[at / arms.Length] * weights[at % arms.Length]).Sum();
            return Interval(
                scenario, means[arm] + (control * means[0]), Math.Sqrt(variance), fit.DegreesOfFreedom(visit, weights));
        }

        var labels = new ArmLabels(scenario.Layout);
        return from key in InOrder(scenario, [.. arms.Select(arm => arm.Key)])
               let index = Array.FindIndex(arms, arm => arm.Key == key)
               let arm = labels.ArmAt(key)
               select new VisitMean(
                   scenario.Visits!.Times[visit], arm.Name, arm.Dose, arms[index].Patients, Combined(index, 0))
               {
                   Difference = index > 0 && arms[0].Key == scenario.Doses.Control ? Combined(index, -1) : null,
               };
    }

    private static Estimate Interval(Scenario scenario, double value, double se, double degrees)
    {
        double halfWidth = se * new ConfidenceLevel(scenario.Fit.Level).Quantile(degrees);
        return new Estimate(value, se, value - halfWidth, value + halfWidth);
    }

    private static VisitPattern[] Patterns(Scenario scenario, VisitTable table)
    {
        var labels = new ArmLabels(scenario.Layout);
        double[] keys = [.. InOrder(scenario, [.. Enumerable.Range(0, table.Count).Select(table.ArmOf)])];
        string Seen(int patient) =>
            string.Concat(table.Row(patient)[1..].ToArray().Select(y => double.IsNaN(y) ? '0' : '1'));
        return
        [
            .. Enumerable.Range(0, table.Count).GroupBy(Seen, table.ArmOf)
                .OrderByDescending(alike => alike.Key.Count('1')).ThenByDescending(
                    alike => alike.Key, StringComparer.Ordinal)
                .Select(alike => new VisitPattern(
                    [.. alike.Key.Select(mark => mark == '1')],
                    alike.Count(),
                    new OrderedDictionary<string, int>(
                        keys.Select(
                            key => KeyValuePair.Create(labels.ArmAt(key).Name, alike.Count(arm => arm == key)))))),
        ];
    }

    /// <summary>
    /// The covariates' coefficients in the mixed model, where each arm has its own mean at each visit.
    /// </summary>
    private static IEnumerable<CovariateEffect> Effects(Scenario scenario, IteratedFit fit)
    {
        MixedModelData data = fit.Design.Data;
        foreach (DesignColumn column in fit.Design.Columns.Where(column => column.Kind == ColumnKind.Covariate))
        {
            (double value, double se, double degrees) = fit.Coefficient(column);
            Estimate interval = Interval(scenario, value, se, degrees);
            Covariate covariate = data.Covariates[column.Index];
            yield return new CovariateEffect(covariate.Name, value, se, interval.Lower, interval.Upper)
            {
                Level = column.Level,
                Reference = covariate.Levels?[0],
                Mean = column.Level is null ? data.MeanCovariates[column.Index] : data.ShareOf(column),
            };
        }
    }
}
