using Orleans.Concurrency;

namespace FcsPlanning.Clustering;

/// <summary>Orleans places a stateless worker on the silo that a call arrives at. This one only hands work to the solver threads.</summary>
[StatelessWorker(1), Reentrant]
internal sealed class WorkerGrain(WorkerJobs jobs, IClusterMembershipService membership) : Grain, IWorkerGrain
{
    public Task<Greeting> Greet(Guid client, Guid[] wantedJobs)
    {
        jobs.Renew(client, wantedJobs);
        var members = membership
            .CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.Name);
        return Task.FromResult(new Greeting(jobs.Threads, [.. members], jobs.Primary));
    }

    public Task<Reply> Price(Guid client, Guid job, Batch batch) => jobs.Price(client, job, batch);

    public Task<Reply> Solve(Guid client, Guid job, ProblemSpec problem, SearchSpec search) =>
        jobs.Solve(client, job, problem, search);

    public Task<Reply> Assess(Guid client, Guid job, ProblemSpec problem, string plan, int draws, int seed) =>
        jobs.Assess(client, job, problem, plan, new Sampling(draws, seed));

    public Task<Reply> Appraise(Guid client, Guid job, ProblemSpec problem, string result, double? pricePerKwh) =>
        jobs.Appraise(client, job, problem, result, pricePerKwh);
}
