# From the root of the checkout: docker build --file deploy/Dockerfile --tag simcluster:local .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
# Analyzers are left to CI, so that a new rule in a newer SDK cannot break the image.
RUN ["dotnet", "publish", "src/SimCluster.Cli", "--output", "/app", "--disable-build-servers", "-p:RunAnalyzers=false"]

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for health checks. A new volume on /runs takes that folder's owner.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner app --group app /runs
COPY --from=build /app /app
COPY deploy/demo.sh /etc/simcluster/demo.sh
COPY deploy/demo.yaml /etc/simcluster/demo.yaml
# A copy keeps the permissions of the checkout, which may be private, and the image may run as any user.
RUN chmod -R a+rX /etc/simcluster
ENV PATH="/app:$PATH"
# The base image's user `app`. Kubernetes can tell that it is not root only from a number.
USER 1654:1654
WORKDIR /runs
ENTRYPOINT ["/app/simcluster"]
