using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>
/// Marks one of Tandem's routes that needs no credentials. Being internal, it cannot be added by an app.
/// </summary>
internal sealed class OpenRoute : IAllowAnonymous;
