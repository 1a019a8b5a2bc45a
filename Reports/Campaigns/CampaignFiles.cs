using Vbn.Core;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Pipeline.Instruments;
using Vbn.Reports.Arrival;
using Vbn.Reports.Comparing;
using Vbn.Reports.Tables;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>A campaign's CSV tables and its summary, from a stream of samples.</summary>
internal static class CampaignFiles
{
    private const string SamplesFile = "samples.csv", FailuresFile = "failures.csv", PairsFile = "pairs.csv", HistoryFile = "history.csv",
        CurvesFile = "curves.csv";

    /// <param name="samples">In order.</param>
    public static CampaignStatistics Write(OwnFiles folder, Campaign campaign, IEnumerable<SampleResult> samples)
    {
        var statistics = new CampaignStatistics(campaign);
        using var finals = new CsvOutput(
            folder.Create(SamplesFile),
            $"case,sample,frames,beacon_correct,lost_windows,recoveries,nees,{Columns.State("e")},{Columns.State("s")}");
        using var failures = new CsvOutput(folder.Create(FailuresFile), "case,sample,frame,time,cause,body,reason");
        using var pairs = new CsvOutput(folder.Create(PairsFile), "case,sample,leg,first,second");
        using CsvOutput? arrivals = statistics.Cases.Any(one => one.Arrival is not null)
            ? new(folder.Create(ArrivalResults.FileName), ArrivalResults.Header)
            : null;
        using CsvOutput? stops = statistics.Cases.Any(one => one.Rendezvous is not null)
            ? new(folder.Create(RendezvousResults.FileName), RendezvousResults.Header)
            : null;
        using CsvOutput? verdicts = campaign.Cases.Any(one => one.Scenario is CruiseScenario { SolvesWholeArc: true })
            ? new(folder.Create(VerdictResults.FileName), VerdictResults.Header)
            : null;
        foreach (SampleResult sample in samples)
        {
            statistics.Add(sample);
            foreach (((string name, _), CaseResult result) in campaign.Cases.Zip(sample.Cases))
            {
                ImageTally images = result.Images;
                object?[] final = result.History is not [.., { IsEstimated: true } last] ? new object?[13]
                    : campaign.IsCovarianceOnly ? [.. new object?[7], last.Sigma]
                    : [last.Nees, last.Error, last.Sigma];
                finals.Row([name, sample.Sample, images.Frames, images.BeaconCorrect, images.LostWindows, images.Recoveries, .. final]);
                if (result.WholeArc is { } solved)
                {
                    verdicts?.Row(VerdictResults.Row(name, sample.Sample, solved));
                }

                if (result.Arrival is { } arrival)
                {
                    arrivals?.Row([name, sample.Sample, .. ArrivalResults.Cells(arrival)]);
                }

                if (result.Rendezvous is { } rendezvous)
                {
                    stops?.Row([name, sample.Sample, .. RendezvousResults.Cells(rendezvous)]);
                }

                foreach ((int frame, Epoch epoch, Fault fault) in result.Failures)
                {
                    failures.Row(name, sample.Sample, frame, epoch, fault.Cause, fault.Body, fault.Reason);
                }

                foreach ((int leg, IReadOnlyList<Body> pair) in result.Pairs.Index())
                {
                    pairs.Row(name, sample.Sample, leg, pair.Count > 0 ? pair[0] : null, pair.Count > 1 ? pair[1] : null);
                }
            }
        }

        Array.ForEach([finals, failures, pairs], table => table.Commit());
        arrivals?.Commit();
        stops?.Commit();
        verdicts?.Commit();
        WriteHistory(folder, statistics);
        WriteCurves(folder, statistics);
        GridResults.Of(statistics.Cases)?.Write(folder);
        if (statistics.Geometry is { } geometry)
        {
            BeaconFiles.Write(folder, geometry);
        }

        folder.Write(SummaryJson.FileName, SummaryJson.Text(statistics));
        return statistics;
    }

    private static void WriteHistory(OwnFiles folder, CampaignStatistics statistics)
    {
        using var history = new CsvOutput(
            folder.Create(HistoryFile),
            $"case,days,position_rmse_km,velocity_rmse_m_s,nees,{Columns.State("rms_")},{Columns.State("s")}");
        foreach (CaseStatistics one in statistics.Cases)
        {
            foreach (ErrorSpread at in one.History)
            {
                object?[] sampled = statistics.Campaign.IsCovarianceOnly
                    ? new object?[9]
                    : [at.Error.PositionKm.Length, Quantity.Velocity.Of(at.Error).Length, at.Nees, at.Error];
                history.Row([one.Case.Name, at.Days, .. sampled, at.Sigma]);
            }
        }

        history.Commit();
    }

    private static void WriteCurves(OwnFiles folder, CampaignStatistics statistics)
    {
        object?[][] rows =
        [
            .. from one in statistics.Cases
               from curve in one.Curves
               from point in curve.RootMeanSquares()
               select new object?[] { one.Case.Name, curve.Plot, curve.Series, point.X, point.Rms },
        ];
        if (rows.Length > 0)
        {
            using var curves = new CsvOutput(folder.Create(CurvesFile), "case,plot,series,x,rms_km");
            Array.ForEach(rows, curves.Row);
            curves.Commit();
        }
    }
}
