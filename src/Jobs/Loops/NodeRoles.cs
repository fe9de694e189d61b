namespace Tandem.Jobs;

/// <summary>What this node does, from <c>Tandem:Roles</c>.</summary>
internal sealed record NodeRoles(bool Api, bool Worker)
{
    public override string ToString()
    {
        if (Api && Worker)
        {
            return "api,worker";
        }

        return Api ? "api" : "worker";
    }
}
