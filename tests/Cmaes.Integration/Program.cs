// What this assembly does when a test starts it through ChildProcess. Each role has a line.
var roles = new Dictionary<string, Func<string[], Task<int>>>
{
    ["resume"] = Cmaes.Integration.CrashTests.Child,
    ["write"] = Cmaes.Integration.DiskFaultTests.Child,
    ["cluster-efficiency"] = Cmaes.Integration.Cluster.Efficiency.Play,
    ["cluster-search"] = Cmaes.Integration.Cluster.PauseTests.Play,
    ["cluster-slow-link"] = Cmaes.Integration.Cluster.SlowLinkTests.Play,
    ["cluster-worker"] = Cmaes.Integration.Cluster.WorkerProcess.Play,
};

if (args is [var role, .. var rest] && roles.TryGetValue(role, out var play))
{
    return await play(rest);
}

Console.Error.WriteLine($"Run the tests with 'dotnet test'. As a child process, give one of: {string.Join(", ", roles.Keys)}.");
return 2;
