npm run test:install
