# Only the major version, so that `docker compose build --pull` brings Node's security releases.
FROM node:26-bookworm-slim AS base
# Temporal's worker trusts the system's authorities, and Prisma's migrations need OpenSSL.
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates openssl \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app

FROM base AS build
COPY . .
# The image holds what the npm package holds, with the versions of the lock file.
RUN node cli/set-up.js && npm pack --silent && tar -xzf tenure-*.tgz \
  && npm prune --omit=dev && mv node_modules package/ && sh deploy/slim.sh package

FROM base
ENV NODE_ENV=production HOST=0.0.0.0 TENURE_DATA_DIR=/tmp/tenure
COPY --from=build /app/package ./
RUN chmod +x dist/cli/tenure.js && ln -s /app/dist/cli/tenure.js /usr/local/bin/tenure
USER node
EXPOSE 3000
ENTRYPOINT ["tenure"]
CMD ["api"]
