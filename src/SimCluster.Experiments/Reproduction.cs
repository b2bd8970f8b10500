using System.Collections.Concurrent;

namespace SimCluster.Experiments;

/// <summary>Plays experiments on every core. Each repetition has its own random numbers, so their order changes no result.</summary>
internal static class Reproduction
{
    public static IReadOnlyList<Experiment> Experiments { get; } =
    [
        new CoverageExperiment(), new PessimismExperiment(), new OnlineExperiment(),
        new RegretScalingExperiment(), new GapScalingExperiment(), new UncensoredScalingExperiment(), new TightExperiment(),
    ];

    public static Findings[] Run(IReadOnlyList<Experiment> experiments, long seed, IProgress<double>? progress, CancellationToken stop)
    {
        StudyResult[][] results = [.. experiments.Select(experiment =>
            experiment.Plan().Select(study => new StudyResult(study, new Sample[study.Repetitions][][])).ToArray())];
        (StudyResult Result, int Repetition)[] jobs = [.. results.SelectMany(studies => studies)
            .SelectMany(result => result.Samples.Select((_, repetition) => (result, repetition)))];
        double allWork = jobs.Sum(job => job.Result.Study.Work);
        long workDone = 0;

        var options = new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering), options, job =>
        {
            job.Result.Samples[job.Repetition] = job.Result.Study.Play(seed, job.Repetition, stop);
            progress?.Report(Interlocked.Add(ref workDone, (long)job.Result.Study.Work) / allWork);
        });
        return [.. experiments.Zip(results, (experiment, played) => experiment.CheckClaims(played))];
    }
}
