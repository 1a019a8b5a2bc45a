using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Vbn.Benchmarks;

switch (args)
{
    case ["false-solves", var count, var narrowest, var widest]:
        return FalseSolves.Run(int.Parse(count), double.Parse(narrowest), double.Parse(widest));

    case ["mistakes", var seeds, .. var only]:
        return MistakeStudy.Run(int.Parse(seeds), string.Join(' ', only));

    case ["rays", var embree, .. var shape]:
        return RayTimes.Run(embree, shape.FirstOrDefault());

    case ["effects"]:
        return EffectCosts.Run();

    case ["frames", var sep]:
        IConfig config = DefaultConfig.Instance.WithArtifactsPath("artifacts/benchmarks")
            .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(5));
        foreach (var report in BenchmarkRunner.Run<FrameBenchmarks>(config).Reports)
        {
            double milliseconds = (report.ResultStatistics?.Median ?? double.NaN) / 1e6;
            string name = report.BenchmarkCase.Descriptor.WorkloadMethod.Name;
            Console.WriteLine($"{name,-18}{milliseconds,7:F2} ms = SEP / {double.Parse(sep) / milliseconds:F1}");
        }

        return 0;

    default:
        Console.Error.WriteLine(
            "Usage: mistakes SEEDS [NAME] | effects | frames SEP_MS | rays EMBREE_TIME [SHAPE] | "
            + "false-solves FIELDS NARROWEST_DEG WIDEST_DEG");
        return 2;
}
