FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# No dependency needs its install script.
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /app
# These stay root's, so the services cannot change their own code.
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
COPY --from=build /app/docs docs
COPY --from=build /app/samples samples
RUN install -d -o 1000 -g 1000 -m 700 /data /inbox
ENV NODE_ENV=production HOST=0.0.0.0 PIN_SERVICE_HOST=0.0.0.0 METRICS_HOST=0.0.0.0 METRICS_PORT=9000 BIOMAPI_DATA_DIR=/data
# The image's "node" user, by number so that Kubernetes can tell it is not root.
USER 1000:1000
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["node", "bin/ready.js"]
# Everything in one container. Compose and Kubernetes start one service in each instead.
CMD ["node", "bin/biomapi.js", "serve"]
