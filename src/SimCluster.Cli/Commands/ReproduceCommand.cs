using System.CommandLine;

namespace SimCluster.Cli;

internal static class ReproduceCommand
{
    private static string Names => string.Join(", ", Reproduction.Experiments.Select(experiment => experiment.Name));

    public static Command Create()
    {
        var name = new Argument<string?>("EXPERIMENT")
        {
            Description = $"One of {Names}. Without it, all of them.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> folder = SharedOptions.RequiredOut();
        var seed = new Option<long>("--seed") { Description = "The seed of every draw.", HelpName = "N", DefaultValueFactory = _ => 1 };
        Option<bool> force = SharedOptions.Force();
        var command = new Command("reproduce", "Run the paper's experiments, and check its claims.") { name, folder, seed, force };
        command.SetAction((parsed, stop) => Task.Run(
            () => Run(Choose(parsed.GetValue(name)), parsed.GetRequiredValue(folder), parsed.GetValue(seed), parsed.GetValue(force), stop),
            stop));
        return command;
    }

    private static IReadOnlyList<Experiment> Choose(string? name) => name is null
        ? Reproduction.Experiments
        : [Reproduction.Experiments.FirstOrDefault(experiment => experiment.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException("EXPERIMENT", $"There is no experiment '{name}'. Name one of {Names}, or none for all.")];

    private static void Run(IReadOnlyList<Experiment> experiments, string folder, long seed, bool force, CancellationToken stop)
    {
        using var results = new OutputFolder(folder);
        results.RequireEmpty(force);
        Findings[] findings;
        using (var progress = new ProgressDisplay("reproduce"))
        {
            findings = Reproduction.Run(experiments, seed, progress, stop);
        }

        ReproductionWriter.Write(results.Draft, findings, seed);
        results.Publish(WrittenFiles.Reproduce, last: ReproductionWriter.PageName);
        foreach (Findings found in findings)
        {
            Terminal.Result($"{found.Experiment.Title} ({found.Experiment.Name})");
            foreach (Claim claim in found.Claims)
            {
                Terminal.Result($"  {claim.Verdict} ({claim.Source})");
                Array.ForEach(claim.Parts, part => Terminal.Result($"    {part.Name,-18}{part.Text}"));
            }

            Terminal.Result();
        }

        Terminal.Result(ReproductionWriter.Tally(findings));
        Terminal.Result($"Charts and checks: {Path.Combine(folder, ReproductionWriter.PageName)}");
    }
}
