need_packages b3sum
npm test
