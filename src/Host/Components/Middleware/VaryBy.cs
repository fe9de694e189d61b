namespace Tandem.Host;

/// <summary>What else a cached result depends on, besides the instance, its state and the arguments.</summary>
[Flags]
public enum VaryBy
{
    /// <summary>All callers of a shared instance get the same result.</summary>
    Nothing = 0,

    /// <summary>Each caller has their own.</summary>
    User = 1,

    /// <summary>The current cultures and the request's <c>Accept-Language</c>.</summary>
    Locale = 2,
}
