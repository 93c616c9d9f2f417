# Build from the repository's root: docker build -f deploy/Dockerfile -t dosegrain .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Client -c Release --use-current-runtime --no-self-contained -o /app \
    && mkdir /data

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY --from=build --chown=1654:1654 /data /data

# The image's own unprivileged user, by number, so that Kubernetes can tell that it is not root.
USER 1654
ENV DOSEGRAIN_URLS=http://0.0.0.0:5080
ENV DOSEGRAIN_STORE=/data
ENV DOSEGRAIN_ADDRESS=auto
ENV ASPNETCORE_HTTP_PORTS=
VOLUME /data
EXPOSE 5080 11111 30000
ENTRYPOINT ["dotnet", "/app/dosegrain.dll"]
CMD ["serve"]
