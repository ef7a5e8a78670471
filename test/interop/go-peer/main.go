// A Waku relay made of go-libp2p and its gossipsub, over TCP, Noise and yamux.
//
// go-peer MULTIADDR TOPIC dials one node, prints "ready" once that node is on the topic, publishes
// each line of its input and prints each message that it receives, both as hex.
package main

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"log"
	"os"

	"github.com/libp2p/go-libp2p"
	pubsub "github.com/libp2p/go-libp2p-pubsub"
	pb "github.com/libp2p/go-libp2p-pubsub/pb"
	"github.com/libp2p/go-libp2p/core/peer"
	"github.com/libp2p/go-libp2p/core/protocol"
	"github.com/libp2p/go-libp2p/p2p/muxer/yamux"
	"github.com/libp2p/go-libp2p/p2p/security/noise"
	"github.com/libp2p/go-libp2p/p2p/transport/tcp"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func messageID(message *pb.Message) string {
	hash := sha256.Sum256(message.Data)
	return string(hash[:])
}

func features(feature pubsub.GossipSubFeature, _ protocol.ID) bool {
	return feature == pubsub.GossipSubFeatureMesh
}

func main() {
	ctx := context.Background()
	// It listens nowhere and discovers nobody.
	host := must(libp2p.New(
		libp2p.NoListenAddrs,
		libp2p.DisableRelay(),
		libp2p.Transport(tcp.NewTCPTransport),
		libp2p.Security(noise.ID, noise.New),
		libp2p.Muxer(yamux.ID, yamux.DefaultTransport),
	))
	relay := must(pubsub.NewGossipSub(ctx, host,
		pubsub.WithGossipSubProtocols([]protocol.ID{"/vac/waku/relay/2.0.0"}, features),
		pubsub.WithMessageSignaturePolicy(pubsub.StrictNoSign),
		pubsub.WithNoAuthor(),
		pubsub.WithMessageIdFn(messageID),
		pubsub.WithFloodPublish(true),
		pubsub.WithPeerOutboundQueueSize(1024),
		pubsub.WithValidateQueueSize(1024),
	))
	topic := must(relay.Join(os.Args[2]))
	subscription := must(topic.Subscribe(pubsub.WithBufferSize(1024)))
	events := must(topic.EventHandler())
	check(host.Connect(ctx, *must(peer.AddrInfoFromString(os.Args[1]))))
	must(events.NextPeerEvent(ctx))
	fmt.Println("ready")

	go func() {
		for {
			if message := must(subscription.Next(ctx)); message.ReceivedFrom != host.ID() {
				fmt.Println(hex.EncodeToString(message.Data))
			}
		}
	}()

	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		check(topic.Publish(ctx, must(hex.DecodeString(lines.Text()))))
	}
	check(lines.Err())
}
