# Guards an API that checks nothing itself. This is for Traefik's file provider.
http:
  middlewares:
    braid:
      forwardAuth:
        address: http://127.0.0.1:8000/api/auth/verify?api=orders&policy=members
        authResponseHeaders: [X-Auth-User, X-Auth-Email, X-Auth-Roles]
  routers:
    orders:
      rule: PathPrefix(`/`)
      middlewares: [braid]
      service: orders
  services:
    orders:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:4000
