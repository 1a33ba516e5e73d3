FROM mcr.microsoft.com/dotnet/sdk:10.0.401-noble AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages dotnet publish src/Host -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0.12-noble
COPY --from=build /app /opt/liveinsight
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o "$APP_UID" -g "$APP_UID" -m 700 /var/lib/liveinsight \
    && install -d -o "$APP_UID" -g "$APP_UID" /var/lib/liveinsight-archive /var/lib/liveinsight-demo
USER $APP_UID
WORKDIR /var/lib/liveinsight

# Bound beyond loopback, the server starts only with a key: set LIVEINSIGHT_ACCESS__ADMIN_KEY.
ENV PATH="/opt/liveinsight:$PATH" \
    ASPNETCORE_HTTP_PORTS="" \
    LIVEINSIGHT_BIND=0.0.0.0 \
    LIVEINSIGHT_DATA=/var/lib/liveinsight/data
EXPOSE 8080

# The base image has no curl.
HEALTHCHECK --interval=5s --timeout=5s --start-period=30s --retries=12 \
    CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${LIVEINSIGHT_PORT:-8080} && printf 'GET /readyz HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["liveinsight"]
CMD ["serve"]
