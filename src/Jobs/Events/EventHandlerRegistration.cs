using System.Reflection;

namespace Tandem.Jobs;

/// <summary>A marked method that was found at start.</summary>
internal sealed record EventHandlerRegistration(MethodInfo Method);
