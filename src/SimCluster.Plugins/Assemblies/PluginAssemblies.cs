using System.Reflection;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Plugins;

/// <summary>Finds the algorithms in the assemblies that --plugin names.</summary>
internal static class PluginAssemblies
{
    public const string Flag = "--plugin";

    private static readonly JsonSerializerOptions OptionsFormat = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectRequiredConstructorParameters = true,
    };

    public static IReadOnlyList<LearnerKind> Load(IEnumerable<string> paths)
    {
        List<LearnerKind> kinds = [];
        foreach (string path in paths.DistinctBy(path => path == "" ? "" : Path.GetFullPath(path)))
        {
            foreach (LearnerKind kind in KindsIn(path))
            {
                kinds.Add(LearnerCatalog.ForScenarios.Kinds.Concat(kinds).Any(other => other.Name == kind.Name)
                    ? throw new BadInputException(path, $"There is already an algorithm {Wording.Quote(kind.Name)}. Give it another name.")
                    : kind);
            }
        }

        return kinds;
    }

    private static LearnerKind[] KindsIn(string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(Flag, $"There is no file {Wording.Quote(path)}. Build the project, and name its .dll.");
        }

        try
        {
            Assembly assembly = Assembly.LoadFrom(path);
            string version = $"{assembly.GetName().Name}.dll {Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))[..12]}";
            return assembly.GetTypes().Where(type => type.IsDefined(typeof(AlgorithmAttribute))).ToArray() is [_, ..] types
                ? Array.ConvertAll(types, type => KindOf(type, path) with { Assembly = version })
                : throw new BadInputException(path, "It holds no algorithm. Put [Algorithm(\"NAME\")] on your ILearner class.");
        }
        catch (Exception failure)
            when (failure is BadImageFormatException or ReflectionTypeLoadException or TypeLoadException or IOException)
        {
            throw new BadInputException(
                path, $"It cannot be loaded. Name a .NET assembly that was built for this release's SimCluster.Core, with all that it "
                + $"needs beside it. .NET says: {failure.Message.ReplaceLineEndings(" ").Trim()}");
        }
    }

    private static LearnerKind KindOf(Type type, string path)
    {
        string name = type.GetCustomAttribute<AlgorithmAttribute>()!.Name;
        ConstructorInfo? constructor = type.GetConstructors()
            .Where(one => one.GetParameters() is { Length: 1 or 2 } taken && taken[0].ParameterType == typeof(LearningTask))
            .MaxBy(one => one.GetParameters().Length);
        if (constructor is null || type.IsAbstract || !type.IsAssignableTo(typeof(ILearner)) || string.IsNullOrWhiteSpace(name))
        {
            throw new BadInputException(
                path, $"{type.Name} must have a name, implement ILearner, and have a public constructor that takes a LearningTask first.");
        }

        var invoker = ConstructorInvoker.Create(constructor);
        Type? options = constructor.GetParameters().ElementAtOrDefault(1)?.ParameterType;
        LearnerTraits traits = LearnerKind.PluginTraits & ~(options is null ? LearnerTraits.Options : 0);
        return new LearnerKind(name, traits, (settings, task) => new GuardedLearner(settings.Name, task, () =>
            (ILearner)(options is null ? invoker.Invoke(task) : invoker.Invoke(task, ReadOptions(settings, options)))))
        {
            RelativeWork = 5,
        };
    }

    private static object? ReadOptions(LearnerSettings settings, Type type)
    {
        try
        {
            return JsonSerializer.Deserialize(settings.Options, type, OptionsFormat);
        }
        catch (JsonException mistake)
        {
            IEnumerable<string> keys = OptionsFormat.GetTypeInfo(type).Properties.Select(property => property.Name);
            throw new LearnerFailedException(
                $"The options of the learner {Wording.Quote(settings.Name)} will not do. It takes: {string.Join(", ", keys)}.",
                mistake.Message);
        }
    }
}
