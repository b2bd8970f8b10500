namespace SimCluster.Grains;

/// <summary>Settles which version of the user's code a run plays. Shards then refuse any other.</summary>
internal static class UserCodeCheck
{
    /// <summary>The versions on this silo, which must be those that the client has, as far as it has any.</summary>
    public static Task<UserCode[]> Agreed(UserLearners users, string run, IReadOnlyList<UserCode> ofClient) =>
        Identify(users, run, ofClient);

    /// <summary>A run that is resumed goes on with what this silo has now, and remembers any change.</summary>
    public static async Task<RunProgress> Renewed(UserLearners users, RunProgress progress)
    {
        UserCode[] here = await Identify(users, progress.Run, progress.UserCode.Select(code => code with { Version = null }));
        IEnumerable<UserCodeChange> changes = progress.UserCode.Zip(here).Where(pair => pair.First != pair.Second)
            .Select(pair => new UserCodeChange(pair.First, pair.Second.Version, progress.Episode));
        return progress with { UserCode = here, UserCodeChanges = [.. progress.UserCodeChanges, .. changes] };
    }

    private static async Task<UserCode[]> Identify(UserLearners users, string run, IEnumerable<UserCode> needed)
    {
        try
        {
            return await Task.WhenAll(needed.Select(code => users.Identify(run, code)));
        }
        catch (LearnerFailedException failure)
        {
            throw RunFailedException.From(failure);
        }
    }
}
