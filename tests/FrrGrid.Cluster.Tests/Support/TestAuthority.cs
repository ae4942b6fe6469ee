using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FrrGrid.Client;

namespace FrrGrid.Cluster.Tests;

/// <summary>A new certificate authority and one certificate signed by it, as PEM files.</summary>
internal sealed class TestAuthority : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public TestAuthority()
    {
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest rootRequest = new("CN=test authority", rootKey, HashAlgorithmName.SHA256);
        rootRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var root = rootRequest.CreateSelfSigned(from, until);
        CertificateRequest request = new("CN=frrgrid", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.Create(root, from, until, [1]);
        Authority = _folder.Write("ca.pem", root.ExportCertificatePem());
        Certificate = _folder.Write("cert.pem", certificate.ExportCertificatePem());
        Key = _folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
    }

    public string Authority { get; }

    public string Certificate { get; }

    public string Key { get; }

    public ClusterTls Tls => ClusterTls.FromPemFiles(Certificate, Key, Authority);

    public string[] Flags => ["--tls-cert", Certificate, "--tls-key", Key, "--tls-ca", Authority];

    public void Dispose() => _folder.Dispose();
}
