# Any Go from 1.21 on fetches the version that go.mod asks for.
command -v go >/dev/null || need_packages golang-go
npm run test:interop
